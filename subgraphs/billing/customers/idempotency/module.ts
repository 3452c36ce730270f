import type { Module } from '../../../../platform/subgraph/module.js';
import { createIdempotencyKeys } from '../../migrations/450-idempotency.js';
import { idempotencyExpiry } from './once.js';
import { idempotencyKeys } from './tables.js';

export const idempotencyModule: Module = {
  tables: [idempotencyKeys],
  migrations: [createIdempotencyKeys],
  timers: [idempotencyExpiry],
};
