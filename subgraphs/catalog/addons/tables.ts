import { json } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { AddonDefinition } from '../../../platform/pricing/plans.js';
import { versionColumns } from '../versions/columns.js';

export const addons = defineTable(
  'addons',
  { ...versionColumns, definition: json<AddonDefinition>() },
  { primary: ['id'], indexes: [['key', 'version']] },
);
