import { instant, json, key, nullable } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { FeatureDefinition } from '../../../platform/pricing/meters.js';

export const features = defineTable(
  'features',
  { key: key(), definition: json<FeatureDefinition>(), archivedAt: nullable(instant()) },
  { primary: ['key'] },
);
