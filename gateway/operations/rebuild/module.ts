import type { Module } from '../../../platform/subgraph/module.js';
import { rebuildLeads } from '../../../platform/work/mirror/tables.js';
import { createRebuild } from '../migrations/510-rebuild.js';
import { createDueRebuilds } from '../migrations/641-due-rebuilds.js';
import { dueRebuilds, warnIfRebuildIsDue } from './due.js';
import { RebuildResolver } from './resolvers.js';

export const rebuildModule: Module = {
  tables: [rebuildLeads, dueRebuilds],
  migrations: [createRebuild, createDueRebuilds],
  starters: [warnIfRebuildIsDue],
  resolvers: [RebuildResolver],
};
