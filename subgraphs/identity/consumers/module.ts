import type { Module } from '../../../platform/subgraph/module.js';
import { managerErasure } from './managers.js';
import { ConsumerResolver } from './resolvers.js';
import { consumers, managers } from './tables.js';

export const consumersModule: Module = {
  tables: [consumers, managers],
  projectors: [managerErasure],
  resolvers: [ConsumerResolver],
};
