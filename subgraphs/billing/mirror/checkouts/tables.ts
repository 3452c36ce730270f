import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { CheckoutData, CheckoutStatus } from '../../../../providers/facts/billing.js';
import { mirrorLock } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../../records/columns.js';

type CheckoutDetails = Pick<CheckoutData, 'planRefs'> &
  Partial<Pick<CheckoutData, 'providerStatus' | 'total' | 'expiresAt'>>;

export const checkouts = defineTable(
  'checkouts',
  {
    ...recordColumns,
    status: word<CheckoutStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    details: json<CheckoutDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId']] },
  () => mirrorLock,
);

export type CheckoutRow = RowOf<typeof checkouts>;
