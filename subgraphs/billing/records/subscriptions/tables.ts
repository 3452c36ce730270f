import { json, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { SubscriptionStatus } from '../../../../providers/facts/billing.js';
import { byCustomer } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';
import type { Standing, SubscriptionTerms } from './standing.js';

/** `status` and `standing` are as of the last save. They serve filters and events; reads work from `terms`. */
export const subscriptions = defineTable(
  'subscriptions',
  {
    ...recordColumns,
    status: word<SubscriptionStatus>(),
    terms: json<SubscriptionTerms>(),
    standing: json<Standing>(),
  },
  { primary: ['id'], indexes: RECORD_INDEXES },
  byCustomer,
);

export type SubscriptionRow = RowOf<typeof subscriptions>;
