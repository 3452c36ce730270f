import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadFeature } from './queries.js';
import { FeatureResolver, PoolCostResolver } from './resolvers.js';
import { features } from './tables.js';
import { Feature } from './types.js';

export const featuresModule: Module = {
  tables: [features],
  resolvers: [FeatureResolver, PoolCostResolver],
  references: [reference(Feature, loadFeature)],
};
