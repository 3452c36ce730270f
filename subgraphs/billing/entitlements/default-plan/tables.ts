import { flag, json, key } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Period } from '../../../../platform/time/instant.js';
import { byCustomer } from '../../customers/locks.js';

/**
 * When each subscription or lifetime purchase gives its customer a plan, which keeps the default plan away.
 * They are kept whether or not the catalog has one, so that making one the default writes nothing here.
 */
export const holdings = defineTable(
  'plan_holdings',
  {
    /** As in `owners`. */
    id: key(),
    customerKey: key(),
    /** In order, and apart from each other. */
    periods: json<Period[]>(),
    /** As of the last save, which is what events have told. */
    grantsAccess: flag(),
  },
  { primary: ['id'], indexes: [['customerKey']] },
  byCustomer,
);

export type HoldingRow = RowOf<typeof holdings>;
