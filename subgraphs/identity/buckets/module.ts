import type { Module } from '../../../platform/subgraph/module.js';
import { BucketResolver } from './resolvers.js';
import { buckets } from './tables.js';

export const bucketsModule: Module = { tables: [buckets], resolvers: [BucketResolver] };
