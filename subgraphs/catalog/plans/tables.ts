import {
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { Origin } from '../../../platform/ids.js';
import type { PlanData } from '../../../providers/facts/catalog.js';

export const plans = defineTable(
  'plans',
  {
    id: key(),
    provider: word<Origin>(),
    key: key(),
    version: integer(),
    name: nullable(text()),
    description: nullable(text()),
    isPrivate: flag(),
    effectiveFrom: nullable(instant()),
    effectiveTo: nullable(instant()),
    /** What the provider says of a mirrored plan. */
    offer: nullable(json<Partial<PlanData>>()),
  },
  { primary: ['id'], indexes: [['key', 'version', 'id']] },
);

export type PlanRow = RowOf<typeof plans>;
