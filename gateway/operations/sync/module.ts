import type { Module } from '../../../platform/subgraph/module.js';
import { createSync } from '../migrations/520-sync.js';
import { followUpTimer } from './follow-up.js';
import { SyncResolver } from './resolvers.js';
import { syncRunner } from './runner.js';
import { syncSettings } from './settings.js';
import { sightings, syncChanges, syncRuns } from './tables.js';

export const syncModule: Module = {
  settings: [syncSettings],
  tables: [syncRuns, sightings, syncChanges],
  migrations: [createSync],
  resolvers: [SyncResolver],
  timers: [followUpTimer],
  starters: [(runtime) => runtime.use(syncRunner).start()],
};
