import { json } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { PackDefinition } from '../../../platform/pricing/packs.js';
import { versionColumns } from '../versions/columns.js';

export const packs = defineTable(
  'packs',
  { ...versionColumns, definition: json<PackDefinition>() },
  { primary: ['id'] },
);
