import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { SeatData, SeatStatus } from '../../../../providers/facts/billing.js';
import { mirrorLock } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../../records/columns.js';

type SeatDetails = Partial<Pick<SeatData, 'providerStatus' | 'email' | 'claimedAt' | 'revokedAt'>>;

export const seats = defineTable(
  'seats',
  {
    ...recordColumns,
    status: word<SeatStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    details: json<SeatDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId']] },
  () => mirrorLock,
);

export type SeatRow = RowOf<typeof seats>;
