import type Stripe from 'stripe';
import { mirroredId } from '../../../../../platform/ids.js';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { averageLength, DAY, HOUR, SECOND } from '../../../../../platform/time/duration.js';
import type { LineTax, NativeInvoice, ValidationIssue } from '../../invoice.js';
import { behaviorOf, footerOf } from '../../tax.js';
import { totalsOf } from '../../totals.js';
import { critical, warning } from '../../validation.js';
import { AppRefusal, type SyncResult } from '../app.js';
import { invoiceLinks } from '../tables.js';
import { fromStripeAmount, toStripeAmount } from './amounts.js';
import { hasStatus, idOf } from './client.js';
import { detailsFor, findStripeCustomer, setDefaultPaymentMethod } from './customers.js';
import { isTaxedByStripe, pushItems } from './items.js';
import type { StripeCustomerRow } from './tables.js';
import { pushTaxId } from './tax-ids.js';

/** Marks Stripe's invoice as ours, so that its webhooks make no mirrored twin. */
const MARK = 'tollgraph_invoice_id';

/** One call about one invoice. The idempotency key of each request starts with `key`. */
export interface Errand {
  runtime: Runtime;
  stripe: Stripe;
  invoice: NativeInvoice;
  key: string;
}

/** Looks by id, else among the customer's drafts, since the reply that held the id may have been lost. */
export async function findRemote({ runtime, stripe, invoice }: Errand): Promise<Stripe.Invoice | null> {
  const id = invoice.externalIds.invoicing;
  try {
    if (id !== null) return await stripe.invoices.retrieve(id);
  } catch (error) {
    if (!hasStatus(stripe, error, 404)) throw error;
  }
  const customer = (await findStripeCustomer(runtime, invoice.customerKey))?.stripeCustomerId;
  if (customer === undefined) return null;
  const created = (await runtime.database.read.find(invoiceLinks, { invoiceId: invoice.id })).length > 0;
  // One that was made before may have been finalized since.
  for await (const remote of stripe.invoices.list({
    customer,
    status: created ? undefined : 'draft',
    limit: 100,
  }))
    if (remote.metadata?.[MARK] === invoice.id) return remote;
  return null;
}

async function findOrCreate(errand: Errand, customer: StripeCustomerRow): Promise<Stripe.Invoice> {
  const { runtime, stripe, invoice, key } = errand;
  const { workflow } = invoice;
  const isSent = workflow.collectionMethod === 'SEND_INVOICE';
  const params: Stripe.InvoiceCreateParams = {
    customer: customer.stripeCustomerId,
    currency: invoice.currency.toLowerCase(),
    auto_advance: false,
    pending_invoice_items_behavior: 'exclude',
    discounts: '',
    // An account may have it on by default.
    automatic_tax: { enabled: false },
    collection_method: isSent ? 'send_invoice' : 'charge_automatically',
    days_until_due: isSent ? Math.ceil(averageLength(workflow.dueAfter) / DAY) : undefined,
    metadata: { [MARK]: invoice.id },
  };
  const found = await findRemote(errand);
  const isMisaddressed = found?.status === 'draft' && idOf(found.customer) !== customer.stripeCustomerId;
  if (isMisaddressed) await stripe.invoices.del(found.id);
  const idempotencyKey = `${key}-${customer.stripeCustomerId}-create`;
  const remote = found && !isMisaddressed ? found : await stripe.invoices.create(params, { idempotencyKey });
  // Stored before it can be finalized, so that the mirror knows it whenever a payment arrives.
  if (remote.id !== invoice.externalIds.invoicing)
    await runtime.database.write((tx) =>
      tx.save(invoiceLinks, { mirroredId: mirroredId('STRIPE', remote.id), invoiceId: invoice.id }),
    );
  return remote;
}

export async function syncDraft(errand: Errand, customer: StripeCustomerRow): Promise<SyncResult> {
  const { stripe, invoice, key } = errand;
  const { workflow, currency } = invoice;
  await stripe.customers.update(customer.stripeCustomerId, detailsFor(invoice.billedTo));
  const warnings = await pushTaxId(stripe, customer.stripeCustomerId, invoice.billedTo.taxId);
  const draft = await findOrCreate(errand, customer);
  const result: SyncResult = { externalId: draft.id, warnings };
  if (draft.status !== 'draft') return result;

  const wantsTax = isTaxedByStripe(workflow);
  const hasTax = wantsTax && (await enableTax(errand, draft.id));
  if (wantsTax && !hasTax)
    warnings.push(
      warning('TAX', 'STRIPE_TAX_FAILED', 'Stripe Tax could not place the customer, so no tax is charged.'),
    );

  const pushed = await pushItems(stripe, invoice, draft, key);
  const lines = invoice.lines.map((line) => {
    const remote = pushed.get(line.id);
    const tax = remote?.tax ?? 0;
    const taxed: LineTax | null =
      tax === 0
        ? null
        : {
            name: 'Tax',
            percent: null,
            behavior: behaviorOf(line, workflow),
            amount: fromStripeAmount(tax, currency),
          };
    return [line.id, { externalId: remote?.id, ...(wantsTax && { taxed }) }] as const;
  });
  return { ...result, lines: new Map(lines) };
}

async function enableTax({ stripe, invoice, key }: Errand, id: string): Promise<boolean> {
  const set = (enabled: boolean): Promise<Stripe.Invoice> =>
    stripe.invoices.update(
      id,
      { automatic_tax: { enabled } },
      { idempotencyKey: `${key}-${id}-tax-${String(enabled)}` },
    );
  try {
    await set(true);
  } catch (error) {
    const isUnplaced =
      error instanceof stripe.errors.StripeError && error.code === 'customer_tax_location_invalid';
    if (!isUnplaced || invoice.workflow.taxEnforced) throw error;
    return false;
  }
  // A repeated request answers as it did the first time, so ask how things stand now.
  const { status } = (await stripe.invoices.retrieve(id)).automatic_tax;
  if (status === 'failed') throw new Error('Stripe Tax is not available.');
  if (status !== 'requires_location_inputs') return true;
  if (invoice.workflow.taxEnforced)
    throw new AppRefusal("Stripe Tax can't place the customer. Complete the address.");
  await set(false);
  return false;
}

export async function issue(errand: Errand, customer: StripeCustomerRow): Promise<SyncResult> {
  const { runtime, stripe, invoice, key } = errand;
  const { currency, workflow } = invoice;
  const total = toStripeAmount(totalsOf(invoice).total, currency);
  const mismatch = (remote: Stripe.Invoice): string =>
    `Stripe's total is ${fromStripeAmount(remote.total, currency)} ${currency}, not ${fromStripeAmount(total, currency)}.`;
  const isSent = workflow.collectionMethod === 'SEND_INVOICE';
  const isTaxed = isTaxedByStripe(workflow) && invoice.lines.some(({ taxed }) => taxed);
  let remote = await findOrCreate(errand, customer);

  if (remote.status === 'draft') {
    await pushItems(stripe, invoice, remote, key);
    if (!isSent) await setDefaultPaymentMethod(stripe, customer);
    // It has no key of its own, since the payment method and the date may differ between attempts.
    const ready = await stripe.invoices.update(remote.id, {
      number: invoice.number ?? undefined,
      description: invoice.description ?? undefined,
      footer: footerOf(invoice) ?? undefined,
      default_payment_method: isSent ? undefined : (customer.paymentMethodId ?? undefined),
      due_date: isSent ? dueDateOf(runtime, invoice) : undefined,
      automatic_tax: isTaxed || !isTaxedByStripe(workflow) ? { enabled: isTaxed } : undefined,
    });
    if (ready.total !== total) throw new AppRefusal(`${mismatch(ready)} It was not finalized.`);
    remote = await stripe.invoices.finalizeInvoice(
      remote.id,
      { auto_advance: true },
      { idempotencyKey: `${key}-${remote.id}-finalize` },
    );
  }
  return {
    externalId: remote.id,
    paymentUrl: remote.hosted_invoice_url,
    warnings:
      remote.total === total
        ? balanceWarnings(remote, currency)
        : [critical('PAYMENT_APP', 'TOTAL_MISMATCH', mismatch(remote))],
  };
}

/** Stripe's own count of days starts at the draft. It runs on real time, and takes no date in the past. */
function dueDateOf({ clock }: Runtime, { dueAt }: NativeInvoice): number | undefined {
  if (dueAt === null) return undefined;
  return Math.ceil((Date.now() + Math.max(dueAt - clock.now(), HOUR)) / SECOND);
}

/** Stripe keeps a balance of its own for each customer, which also takes what is too little to charge. */
function balanceWarnings(remote: Stripe.Invoice, currency: string): ValidationIssue[] {
  const { total, amount_due: due, starting_balance: before, ending_balance: after } = remote;
  if (due === total || (after ?? before) === before) return [];
  const amount = (minor: number): string => `${fromStripeAmount(minor, currency)} ${currency}`;
  const message =
    (after ?? 0) > 0
      ? `Stripe charges nothing now, as the amount is below its minimum. It adds ${amount(after ?? 0)} to the next invoice.`
      : `Stripe charges ${amount(due)}, since the customer had a balance of ${amount(before)} there.`;
  return [warning('PAYMENT_APP', 'STRIPE_BALANCE_USED', message)];
}
