import { flag, json, nullable, text, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Origin } from '../../../platform/ids.js';
import type { PlanDefinition } from '../../../platform/pricing/plans.js';
import type { PlanData } from '../../../providers/facts/catalog.js';
import { versionColumns } from '../versions/columns.js';

export const plans = defineTable(
  'plans',
  {
    ...versionColumns,
    provider: word<Origin>(),
    name: nullable(text()),
    description: nullable(text()),
    isPrivate: flag(),
    /** What the merchant says of a native plan. */
    definition: nullable(json<PlanDefinition>()),
    /** What the provider says of a mirrored plan. */
    offer: nullable(json<Partial<PlanData>>()),
  },
  { primary: ['id'], indexes: [['key', 'version', 'id'], ['provider']] },
);

export type PlanRow = RowOf<typeof plans>;
