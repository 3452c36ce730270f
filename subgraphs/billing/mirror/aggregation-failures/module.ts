import type { Module } from '../../../../platform/subgraph/module.js';
import { aggregationFailureProjector } from './mirror.js';
import { AggregationFailureResolver } from './resolvers.js';
import { aggregationFailures } from './tables.js';

export const aggregationFailuresModule: Module = {
  tables: [aggregationFailures],
  projectors: [aggregationFailureProjector],
  resolvers: [AggregationFailureResolver],
};
