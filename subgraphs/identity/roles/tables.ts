import { text } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { PermissionData, RoleData } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const roles = defineTable(
  'roles',
  { ...recordColumns<RoleData>(), search: text() },
  { primary: ['id'] },
);

export const permissions = defineTable(
  'permissions',
  { ...recordColumns<PermissionData>(), search: text() },
  { primary: ['id'] },
);
