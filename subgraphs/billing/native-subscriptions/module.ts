import type { Module } from '../../../platform/subgraph/module.js';
import { idempotencyModule } from '../idempotency/module.js';

export const nativeSubscriptionsModule: Module = { parts: [idempotencyModule] };
