import { z } from 'zod';
import { sum } from '../../platform/money/decimal.js';
import { disputeFact, type DisputeStatus } from '../facts/disputes.js';
import { currency, exactNumber, id, statusWord, textOrNull } from '../reading.js';
import { optionalMoney } from './amounts.js';
import { externalReference, stripeId, time, translator } from './reading.js';

const STATUSES = new Map<string, DisputeStatus>([
  ['warning_needs_response', 'OPEN'],
  ['warning_under_review', 'OPEN'],
  ['needs_response', 'OPEN'],
  ['under_review', 'OPEN'],
  ['appeal_needs_response', 'OPEN'],
  ['appeal_under_review', 'OPEN'],
  ['warning_closed', 'WON'],
  ['won', 'WON'],
  ['lost', 'LOST'],
]);

const disputeSchema = z.object({
  id,
  status: statusWord,
  charge: externalReference,
  payment_intent: externalReference.nullish(),
  amount: exactNumber.nullish(),
  currency: currency.nullish(),
  reason: textOrNull,
  balance_transactions: z.array(z.object({ amount: exactNumber })).nullish(),
  created: time,
});

function statusOf({ status, balance_transactions: moved }: z.infer<typeof disputeSchema>): DisputeStatus {
  if (status !== 'prevented') return STATUSES.get(status) ?? 'UNKNOWN';
  // A chargeback is prevented either by blocking it or by paying the buyer back.
  return sum((moved ?? []).map(({ amount }) => amount)).lt(0) ? 'LOST' : 'WON';
}

export const translateDispute = translator(disputeSchema, (dispute, { sentAt }) => {
  const data = {
    id: stripeId(dispute.id),
    status: statusOf(dispute),
    providerStatus: dispute.status,
    amount: optionalMoney(dispute.amount, dispute.currency),
    reason: dispute.reason,
    createdAt: dispute.created,
  };
  return [disputeFact(stripeId(dispute.payment_intent ?? dispute.charge), data, sentAt)];
});
