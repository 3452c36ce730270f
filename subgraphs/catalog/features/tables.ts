import { instant, json, key, nullable } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { CatalogFeature } from '../../../platform/pricing/meters.js';

export const features = defineTable(
  'features',
  { key: key(), definition: json<Omit<CatalogFeature, 'archivedAt'>>(), archivedAt: nullable(instant()) },
  { primary: ['key'] },
);
