import type { Module } from '../../../platform/subgraph/module.js';
import { addons } from '../addons/tables.js';
import { statusTimer } from '../changes/change.js';
import { features } from '../features/tables.js';
import { meters } from '../meters/tables.js';
import { createCatalog } from '../migrations/300-catalog.js';
import { plans } from '../plans/tables.js';
import { SnapshotResolver } from './resolvers.js';

export const snapshotModule: Module = {
  tables: [meters, features, plans, addons],
  migrations: [createCatalog],
  timers: [statusTimer],
  resolvers: [SnapshotResolver],
};
