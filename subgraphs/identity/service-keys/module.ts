import type { Module } from '../../../platform/subgraph/module.js';
import { ServiceKeyResolver } from './resolvers.js';
import { serviceKeys } from './tables.js';

export const serviceKeysModule: Module = { tables: [serviceKeys], resolvers: [ServiceKeyResolver] };
