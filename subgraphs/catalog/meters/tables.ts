import { instant, json, key, nullable } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { MeterDefinition } from '../../../platform/pricing/meters.js';

export const meters = defineTable(
  'meters',
  { slug: key(), definition: json<MeterDefinition>(), archivedAt: nullable(instant()) },
  { primary: ['slug'] },
);
