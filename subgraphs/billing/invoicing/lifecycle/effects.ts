import { newId } from '../../../../platform/ids.js';
import { money } from '../../../../platform/money/money.js';
import { addDuration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { saveCreditNote } from '../../records/credit-notes/save.js';
import { creditNotes } from '../../records/credit-notes/tables.js';
import { savePayment } from '../../records/payments/save.js';
import type { AppCall } from '../apps/app.js';
import { queueCall } from '../apps/outbox.js';

import { bookCredit, releaseHeldCredit, undoCredit } from '../credit/settle.js';
import { reclaimRefunded } from '../credit/unused.js';
import { profileOf, replaceLines, reassess, subscriptionLinesOf, withCredit } from '../draft.js';
import { takeNumber } from '../store.js';
import { addPending } from '../pending/queue.js';
import { amountOwed } from '../totals.js';
import type { InvoiceFlow } from './flow.js';
import type { Trigger } from './machine.js';
import { dropRetry, noteRetry, scheduleRetry } from './retries.js';
import { lineSource } from '../line-source.js';

/** What goes with a trigger. */
export interface Cause {
  /** The provider knows already, and its own record of the payment is mirrored. */
  isFromProvider?: boolean;
  paidAt?: Instant | null;
  failureCode?: string | null;
  /** On a void or a deletion, the lines that are owed again. The rest are discarded. */
  returnedLineIds?: ReadonlySet<string>;
  nextInvoiceAt?: Instant | null;
}

/** Does what it takes to enter the state that the invoice has just been given. */
export async function enter(flow: InvoiceFlow, trigger: Trigger, cause: Cause): Promise<void> {
  const { runtime, tx, now } = flow;
  const tellApp = async (kind: Exclude<AppCall['kind'], 'CREDIT'>): Promise<void> => {
    if (!cause.isFromProvider) await queueCall(runtime, tx, flow.invoice, { kind });
  };

  if (trigger === 'RETRY') noteRetry(flow);
  else if (trigger !== 'PAYMENT_FAILED' && trigger !== 'PAYMENT_OVERDUE') dropRetry(flow);

  switch (flow.invoice.state) {
    case 'VALIDATING':
      await freezeQuantities(flow);
      flow.invoice = await reassess(runtime, tx, flow.invoice);
      return;
    case 'DRAFT_SYNCING':
      return tellApp('SYNC_DRAFT');
    case 'ISSUING_SYNCING':
      if (flow.invoice.number === null) await finalize(flow);
      return tellApp('ISSUE');
    case 'ISSUED':
      // Saved now, so that it is announced as issued even if it is paid in the same breath.
      return flow.save();
    case 'PAYMENT_PENDING':
      flow.change({ charges: flow.invoice.charges + 1 });
      return trigger === 'RETRY' ? tellApp('CHARGE') : undefined;
    case 'PAYMENT_FAILED':
      await recordPayment(flow, 'FAILED', cause);
      scheduleRetry(flow);
      return noteFailure(flow);
    case 'UNCOLLECTIBLE':
      noteFailure(flow);
      return tellApp('WRITE_OFF');
    case 'OVERDUE':
      if (flow.invoice.workflow.overdueIsPastDue)
        flow.change({ failedAt: flow.invoice.failedAt ?? Math.min(flow.invoice.dueAt ?? now, now) });
      return flow.report('OVERDUE');
    case 'PAID':
      flow.change({ paidAt: cause.paidAt ?? now });
      await releaseHeldCredit(runtime, tx, flow.invoice);
      // Word of a refund can come before word of the payment.
      if (flow.invoice.refundedByProvider !== '0')
        flow.change({ reclaimed: await reclaimRefunded(runtime, tx, flow.invoice) });
      flow.report('PAID');
      if (amountOwed(flow.invoice).isZero()) return;
      await recordPayment(flow, 'SUCCEEDED', cause);
      return tellApp('MARK_PAID');
    case 'VOIDED':
    case 'DELETED':
      flow.change({ voidedAt: now });
      await withdraw(flow, cause);
      return tellApp('WITHDRAW');
    default:
      return;
  }
}

async function freezeQuantities(flow: InvoiceFlow): Promise<void> {
  const { runtime, tx, invoice, now } = flow;
  if (invoice.quantitiesFrozenAt !== null) return;
  const awaited = subscriptionLinesOf(invoice.lines).filter(({ awaitsUsage }) => awaitsUsage);
  const rerated =
    awaited.length > 0 ? await runtime.hooks.only(lineSource).rerate(runtime, tx, invoice, awaited) : [];
  const collectionAt = Math.min(invoice.collectionAt, now);
  flow.change({
    lines: replaceLines(invoice.lines, awaited, rerated),
    quantitiesFrozenAt: now,
    collectionAt,
    draftUntil: invoice.draftUntil === null ? null : addDuration(collectionAt, invoice.workflow.draftPeriod),
  });
}

/** The last change to its content. */
async function finalize(flow: InvoiceFlow): Promise<void> {
  const { runtime, tx, now } = flow;
  const draft = await withCredit(tx, flow.invoice);
  flow.invoice = {
    ...draft,
    number: await takeNumber(tx, (await profileOf(tx, draft)).numberPrefix),
    issuedAt: now,
    printsNet: true,
    dueAt: addDuration(Math.max(now, draft.draftUntil ?? now), draft.workflow.dueAfter),
  };
  await bookCredit(runtime, tx, flow.invoice);
}

function noteFailure(flow: InvoiceFlow): void {
  flow.change({ failedAt: flow.invoice.failedAt ?? flow.now });
  flow.report('FAILED');
}

async function recordPayment(
  { runtime, tx, invoice, now }: InvoiceFlow,
  status: 'SUCCEEDED' | 'FAILED',
  { isFromProvider, failureCode = null }: Cause,
): Promise<void> {
  if (isFromProvider) return;
  const { id: invoiceId, customerKey, subscriptionId, currency, workflow, paidAt } = invoice;
  await savePayment(runtime, tx, {
    id: newId(),
    provider: 'NATIVE',
    customerKey,
    accountId: null,
    subscriptionId,
    subscriptionItemId: null,
    invoiceId,
    status,
    createdAt: now,
    details: {
      amount: money(amountOwed(invoice), currency),
      method: { type: workflow.paymentApp === 'SANDBOX' ? 'sandbox' : 'manual', brand: null, last4: null },
      createdAt: now,
      ...(status === 'FAILED'
        ? { failedAt: now, failure: { code: failureCode, declineCode: null } }
        : { paidAt }),
    },
  });
}

async function withdraw(flow: InvoiceFlow, { returnedLineIds, nextInvoiceAt = null }: Cause): Promise<void> {
  const { runtime, tx, invoice } = flow;
  await undoCredit(runtime, tx, invoice);
  for (const note of await tx.find(creditNotes, { invoiceId: invoice.id, provider: 'NATIVE' }))
    await saveCreditNote(runtime, tx, {
      ...note,
      status: 'VOIDED',
      details: { ...note.details, voidedAt: flow.now },
    });
  const returned = invoice.lines.filter(({ id }) => returnedLineIds?.has(id));
  const oneOffs = returned.filter(({ subscriptionId }) => subscriptionId === null);
  // The voided invoice keeps its lines, so the copies need ids of their own.
  await addPending(
    runtime,
    tx,
    invoice,
    oneOffs.map((line) => ({ line: { ...line, id: newId() }, invoiceAt: nextInvoiceAt })),
  );
  flow.report(
    'DISCARDED',
    invoice.lines.filter((line) => !returned.includes(line)),
  );
  flow.report('RETURNED', returned, nextInvoiceAt);
}
