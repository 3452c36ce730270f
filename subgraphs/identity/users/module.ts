import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { userProjector } from './mirror.js';
import { loadUser } from './queries.js';
import { UserResolver } from './resolvers.js';
import { users } from './tables.js';
import { User } from './types.js';

export const usersModule: Module = {
  tables: [users],
  projectors: [userProjector],
  resolvers: [UserResolver],
  references: [reference(User, loadUser)],
};
