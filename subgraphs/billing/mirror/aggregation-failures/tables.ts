import { instant, json, key, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { ProviderName } from '../../../../platform/ids.js';
import type { AggregationFailureData } from '../../../../providers/facts/billing.js';

export const aggregationFailures = defineTable(
  'aggregation_failures',
  {
    id: key(),
    provider: word<ProviderName>(),
    createdAt: instant(),
    details: json<Partial<AggregationFailureData>>(),
  },
  { primary: ['id'], indexes: [['createdAt', 'id']] },
);

export type AggregationFailureRow = RowOf<typeof aggregationFailures>;
