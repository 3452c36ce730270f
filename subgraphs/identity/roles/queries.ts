import { backendRecords } from '../backend-records.js';
import { permissions, roles } from './tables.js';
import type { Permission, Role } from './types.js';

export const roleRecords = backendRecords(roles, ({ id, data }): Role => ({ key: '', ...data, id }));

export const permissionRecords = backendRecords(permissions, ({ id, data }): Permission => ({
  key: '',
  ...data,
  id,
}));
