import type { Module } from '../../../platform/subgraph/module.js';
import { HeldFeaturesResolver } from './resolvers.js';

export const catalogModule: Module = { resolvers: [HeldFeaturesResolver] };
