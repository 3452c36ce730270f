import type { EventType } from '../../../../platform/runtime/events/types.js';
import { disputesOf } from '../../../../providers/facts/disputes.js';
import { recordSaver } from '../save.js';
import { type PaymentRow, payments } from './tables.js';

/** A dispute that is first heard of when it is over is opened and decided at once. */
function disputeEvents(before: PaymentRow | null, after: PaymentRow): EventType<'billing'>[] {
  const known = disputesOf(before?.details ?? {});
  return disputesOf(after.details).flatMap(({ id, status }) => {
    const was = known.find((each) => each.id === id)?.status;
    const types: EventType<'billing'>[] = was === undefined ? ['payment.disputed'] : [];
    if (status === 'WON' && was !== status) types.push('payment.dispute_won');
    if (status === 'LOST' && was !== status) types.push('payment.dispute_lost');
    return types;
  });
}

/** The one way to write a payment, mirrored or native. */
export const savePayment = recordSaver(payments, {
  created: 'payment.created',
  updated: 'payment.updated',
  moved: 'payment.moved',
  reached: { SUCCEEDED: 'payment.succeeded', FAILED: 'payment.failed', CANCELED: 'payment.canceled' },
  others: disputeEvents,
  refsOf: ({ id, invoiceId, subscriptionId }) => ({
    paymentId: id,
    invoiceId: invoiceId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  }),
});
