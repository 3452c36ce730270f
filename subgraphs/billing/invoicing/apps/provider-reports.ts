import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { externalIdOf } from '../../../../platform/ids.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { reclaimRefunded } from '../credit/unused.js';
import type { ProviderWord } from '../invoice.js';
import { InvoiceFlow } from '../lifecycle/flow.js';
import type { PaymentTrigger } from '../lifecycle/machine.js';
import { findNative, lockNative } from '../store.js';
import { critical } from '../validation.js';
import { appOf } from './registry.js';
import { withIssue } from './sync-result.js';
import { invoiceLinks } from './tables.js';

/** What a provider says of an invoice that carries a native invoice's id. */
export interface ProviderReport extends ProviderWord {
  nativeInvoiceId: string;
  sentAt?: Instant | null;
}

export interface NativeInvoiceLink {
  id: string;
  customerKey: string;
  subscriptionId: string | null;
}

/**
 * Puts a provider's newest word on the native invoice. Repeats do nothing. Gives false if the
 * provider's invoice is not one that this deployment pushed, and so is to be mirrored.
 */
export async function landProviderInvoice(
  runtime: Runtime,
  tx: Transaction,
  report: ProviderReport,
): Promise<boolean> {
  const { nativeInvoiceId, mirroredId, status, failedAttempts, failedAt, actionRequired, paidAt } = report;
  const isLinked = (await tx.findOne(invoiceLinks, { mirroredId, invoiceId: nativeInvoiceId })) !== null;
  const invoice = await lockNative(tx, nativeInvoiceId);
  // A draft's webhook can arrive before the reply that holds its id. Anything later is a copy that someone made there.
  if (!isLinked) return status === 'DRAFT' && invoice !== null && appOf(invoice).provider !== undefined;
  if (!invoice || status === 'DRAFT' || status === 'UNKNOWN') return true;

  const providerWord = {
    mirroredId,
    status,
    failedAttempts: Math.max(failedAttempts ?? 0, failedAt ? 1 : 0),
    ...(failedAt && { failedAt }),
    actionRequired: actionRequired ?? false,
    paidAt: paidAt ?? null,
  };
  const sentToCustomerAt = report.sentAt ?? invoice.sentToCustomerAt;
  const isNews = !isDeepStrictEqual(providerWord, invoice.providerWord);
  if (!isNews && sentToCustomerAt === invoice.sentToCustomerAt) return true;
  const flow = new InvoiceFlow(runtime, tx, { ...invoice, providerWord, sentToCustomerAt });
  if (isNews) await followProvider(flow);
  await flow.finish();
  return true;
}

/** Acts on the provider's last word. It waits if the invoice is not issued yet, as when the reply to finalizing was lost. */
export async function followProvider(flow: InvoiceFlow): Promise<void> {
  const { providerWord: word, externalIds, state, issues } = flow.invoice;
  if (!word || externalIdOf(word.mirroredId) !== externalIds.invoicing || state === 'ISSUING_SYNCING') return;
  const trigger = triggerOf(word);
  if (trigger && flow.accepts(trigger))
    await flow.fire(trigger, { isFromProvider: true, paidAt: word.paidAt });
  else if (trigger === 'PAID' && state === 'VOIDED') {
    const issue = critical(
      'PAYMENT_APP',
      'PAID_AFTER_VOID',
      'The provider collected this invoice although it was voided. Refund it there.',
    );
    flow.change({ issues: withIssue(issues, issue) });
  }
}

function triggerOf({ status, failedAttempts, actionRequired }: ProviderWord): PaymentTrigger | null {
  if (status === 'PAID') return 'PAID';
  if (status === 'VOIDED') return 'VOID';
  if (status === 'UNCOLLECTIBLE') return 'PAYMENT_UNCOLLECTIBLE';
  if (actionRequired) return 'ACTION_REQUIRED';
  return failedAttempts ? 'PAYMENT_FAILED' : null;
}

/** The native invoice that a provider's invoice stands for. */
export async function nativeInvoiceFor(
  tx: Transaction,
  mirroredId: string,
): Promise<NativeInvoiceLink | null> {
  const link = await tx.findOne(invoiceLinks, { mirroredId });
  const invoice = link && (await findNative(tx, link.invoiceId));
  return (
    invoice && { id: invoice.id, customerKey: invoice.customerKey, subscriptionId: invoice.subscriptionId }
  );
}

/** Notes the sum of the refunds that the provider has made on a native invoice. */
export async function landProviderRefunds(
  runtime: Runtime,
  tx: Transaction,
  id: string,
  total: DecimalText,
): Promise<void> {
  const invoice = await lockNative(tx, id);
  if (!invoice || new Decimal(total).eq(invoice.refundedByProvider)) return;
  const refunded = { ...invoice, refundedByProvider: new Decimal(total).toFixed() };
  const reclaimed = await reclaimRefunded(runtime, tx, refunded);
  await new InvoiceFlow(runtime, tx, { ...refunded, reclaimed }).save();
}
