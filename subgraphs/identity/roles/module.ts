import type { Module } from '../../../platform/subgraph/module.js';
import { permissionProjector, roleProjector } from './mirror.js';
import { PermissionResolver, RoleResolver } from './resolvers.js';
import { permissions, roles } from './tables.js';

export const rolesModule: Module = {
  tables: [roles, permissions],
  projectors: [permissionProjector, roleProjector],
  resolvers: [RoleResolver, PermissionResolver],
};
