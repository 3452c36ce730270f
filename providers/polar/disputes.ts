import type { z } from 'zod';
import { type DisputeStatus, disputeFact } from '../facts/disputes.js';
import type { AnyFact } from '../facts/index.js';
import { currency, exactNumber, id, statusTable, statusWord, textOrNull } from '../reading.js';
import { changedAt, createdAtOf, entity, type Envelope, minorUnits, moneyOf, withTax } from './reading.js';

const statusOf = statusTable<DisputeStatus>({
  early_warning: 'OPEN',
  needs_response: 'OPEN',
  under_review: 'OPEN',
  // The money was paid back, so that it would not come to a chargeback.
  prevented: 'LOST',
  lost: 'LOST',
  won: 'WON',
});

export const disputeSchema = entity.extend({
  status: statusWord,
  order_id: id,
  currency,
  amount: exactNumber,
  tax_amount: minorUnits,
  reason: textOrNull,
});

/** An order's payment goes by the order's id. */
export function disputeFacts(dispute: z.infer<typeof disputeSchema>, envelope: Envelope): AnyFact[] {
  const data = {
    id: envelope.idOf(dispute.id),
    status: statusOf(dispute.status).status,
    providerStatus: dispute.status,
    amount: moneyOf(withTax(dispute.amount, dispute.tax_amount), dispute.currency, envelope),
    reason: dispute.reason,
    createdAt: createdAtOf(dispute) ?? null,
  };
  return [disputeFact(envelope.idOf(dispute.order_id), data, changedAt(dispute) || envelope.sentAt)];
}
