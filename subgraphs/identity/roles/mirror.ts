import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
import { permissions, roles } from './tables.js';

export const roleProjector = recordProjector({
  kind: 'role',
  table: roles,
  columnsOf: ({ key, name }) => ({ search: searchText(key, name) }),
  eventOf: (roleId, action) => ({ type: `role.${action}`, audience: 'backends', refs: { roleId } }),
});

export const permissionProjector = recordProjector({
  kind: 'permission',
  table: permissions,
  columnsOf: ({ key, name }) => ({ search: searchText(key, name) }),
  eventOf: (permissionId, action) => ({
    type: `permission.${action}`,
    audience: 'backends',
    refs: { permissionId },
  }),
});
