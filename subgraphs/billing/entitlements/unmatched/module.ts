import type { Module } from '../../../../platform/subgraph/module.js';
import { createUnmatchedSubscriptions } from '../../migrations/631-unmatched-subscriptions.js';
import { UnmatchedSubscriptionResolver } from './resolvers.js';
import { unmatchedSubscriptions } from './tables.js';

export const unmatchedModule: Module = {
  tables: [unmatchedSubscriptions],
  migrations: [createUnmatchedSubscriptions],
  resolvers: [UnmatchedSubscriptionResolver],
};
