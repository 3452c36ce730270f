import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadAddon } from './queries.js';
import { AddonResolver } from './resolvers.js';
import { addons } from './tables.js';
import { Addon } from './types.js';

export const addonsModule: Module = {
  tables: [addons],
  resolvers: [AddonResolver],
  references: [reference(Addon, loadAddon)],
};
