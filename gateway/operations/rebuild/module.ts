import { rebuildLeads } from '../../../platform/mirror/tables.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createRebuild } from '../migrations/510-rebuild.js';
import { RebuildResolver } from './resolvers.js';

export const rebuildModule: Module = {
  tables: [rebuildLeads],
  migrations: [createRebuild],
  resolvers: [RebuildResolver],
};
