import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
import { permissions, roles } from './tables.js';

export const roleProjector = recordProjector({
  kind: 'role',
  table: roles,
  columnsOf: ({ key, name }) => ({ search: searchText(key, name) }),
  eventTypes: { created: 'role.created', updated: 'role.updated', deleted: 'role.deleted' },
  eventOf: (roleId) => ({ audience: 'backends', refs: { roleId } }),
});

export const permissionProjector = recordProjector({
  kind: 'permission',
  table: permissions,
  columnsOf: ({ key, name }) => ({ search: searchText(key, name) }),
  eventTypes: { created: 'permission.created', updated: 'permission.updated', deleted: 'permission.deleted' },
  eventOf: (permissionId) => ({
    audience: 'backends',
    refs: { permissionId },
  }),
});
