import type { Refresh } from './refresh.js';

interface Removed {
  id: string;
  customerKey: string;
  invoiceId?: string | null;
}

/** The event that tells of each kind's removal, and its ref to the record. A subscription ends instead. */
const REMOVALS = {
  payment: { type: 'payment.deleted', ref: 'paymentId' },
  refund: { type: 'refund.deleted', ref: 'refundId' },
  invoice: { type: 'invoice.deleted', ref: 'invoiceId' },
  creditNote: { type: 'credit_note.deleted', ref: 'creditNoteId' },
  checkout: { type: 'checkout.deleted', ref: 'checkoutId' },
  purchase: { type: 'purchase.deleted', ref: 'purchaseId' },
  benefitGrant: { type: 'benefit_grant.deleted', ref: 'benefitGrantId' },
  seat: { type: 'seat.deleted', ref: 'seatId' },
} as const;

/** Removes a record that the mirror no longer bears out, and gives it if it was there. */
export async function removeRecord(
  refresh: Refresh,
  kind: keyof typeof REMOVALS,
  id: string,
): Promise<Removed | null> {
  const { runtime, tx, provider } = refresh;
  const table = refresh.tableOf<Removed>(kind);
  const row = await tx.findOne(table, { id });
  // In a rebuild, an object that is missing from the mirror has its turn still to come.
  if (!row || (refresh.isRebuild && !(await refresh.state(kind, id)))) return null;
  await tx.delete(table, { id });
  refresh.markCustomers(row);
  const { type, ref } = REMOVALS[kind];
  runtime.events.append(tx, {
    topic: 'billing',
    type,
    provider,
    audience: 'admins',
    ownerKey: row.customerKey,
    refs: { [ref]: id },
  });
  return row;
}
