import type { Module } from '../../../platform/subgraph/module.js';
import { rebuildLeads } from '../../../platform/work/mirror/tables.js';
import { createRebuild } from '../migrations/510-rebuild.js';
import { RebuildResolver } from './resolvers.js';

export const rebuildModule: Module = {
  tables: [rebuildLeads],
  migrations: [createRebuild],
  resolvers: [RebuildResolver],
};
