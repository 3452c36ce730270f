import type { Module } from '../../../platform/subgraph/module.js';
import { portalTokenRemoval } from './manage.js';
import { PortalTokenResolver } from './resolvers.js';
import { portalTokens } from './tables.js';

export const portalTokensModule: Module = {
  tables: [portalTokens],
  resolvers: [PortalTokenResolver],
  timers: [portalTokenRemoval],
};
