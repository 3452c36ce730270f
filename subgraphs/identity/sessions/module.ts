import type { Module } from '../../../platform/subgraph/module.js';
import { sessionProjector } from './mirror.js';
import { SessionResolver, UserSessionsResolver } from './resolvers.js';
import { sessions } from './tables.js';

export const sessionsModule: Module = {
  tables: [sessions],
  projectors: [sessionProjector],
  resolvers: [SessionResolver, UserSessionsResolver],
};
