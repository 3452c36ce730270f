import type { Module } from '../../../platform/subgraph/module.js';
import { RevenueResolver } from './resolvers.js';

export const revenueModule: Module = { resolvers: [RevenueResolver] };
