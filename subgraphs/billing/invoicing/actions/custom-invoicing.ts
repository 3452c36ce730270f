import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { withSyncResult } from '../apps/sync-result.js';
import type { InvoiceFlow } from '../lifecycle/flow.js';
import { allLines } from '../totals.js';
import { requireTrigger } from './act.js';
import { NO_SUCH_LINE } from './edit.js';
import type { InvoicePaymentReportInput, InvoiceSynchronizeInput } from './types.js';

/** Lets an invoice past the hook at which it waits for the merchant's own system. */
export async function passHook(
  flow: InvoiceFlow,
  hook: 'DRAFT_SYNCING' | 'ISSUING_SYNCING',
  input: InvoiceSynchronizeInput,
): Promise<void> {
  const { invoice } = flow;
  if (invoice.workflow.paymentApp !== 'MANUAL' || invoice.state !== hook)
    throw rejection(
      'CONFLICT',
      null,
      `This invoice is not waiting at that hook. It is in the state ${invoice.state}, with the app ${invoice.workflow.paymentApp}.`,
    );

  const { externalId, paymentExternalId, paymentUrl, sentToCustomerAt } = input;
  const review = new InputReview(['input']);
  review.name('externalId', externalId);
  review.name('paymentExternalId', paymentExternalId);
  review.name('paymentUrl', paymentUrl, 2000);
  review.check(
    paymentUrl == null || URL.parse(paymentUrl)?.protocol === 'https:',
    'paymentUrl',
    'A payment page has an https URL.',
  );
  const known = new Set(allLines(invoice).map(({ id }) => id));
  const mappings = input.lineExternalIds ?? [];
  mappings.forEach((mapping, index) => {
    const place = review.within('lineExternalIds', index);
    place.check(known.has(mapping.lineId), 'lineId', NO_SUCH_LINE, 'NOT_FOUND');
    place.name('externalId', mapping.externalId);
  });
  review.conclude();

  const lines = new Map(mappings.map((mapping) => [mapping.lineId, { externalId: mapping.externalId }]));
  flow.invoice = withSyncResult(invoice, {
    externalId,
    paymentExternalId,
    paymentUrl,
    sentToCustomerAt,
    lines,
  });
  await flow.fire('SYNCED');
}

export async function reportPayment(
  flow: InvoiceFlow,
  { trigger, externalId, paidAt, failureCode }: InvoicePaymentReportInput,
): Promise<void> {
  const review = new InputReview(['input']);
  review.name('externalId', externalId);
  review.name('failureCode', failureCode);
  review.check((paidAt ?? flow.now) <= flow.now, 'paidAt', "A payment can't be in the future.");
  review.conclude();
  requireTrigger(flow, trigger, `take the trigger ${trigger}`);
  flow.invoice = withSyncResult(flow.invoice, { paymentExternalId: externalId });
  await flow.fire(trigger, { paidAt, failureCode });
}
