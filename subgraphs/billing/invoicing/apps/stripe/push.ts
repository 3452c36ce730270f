import type Stripe from 'stripe';
import { mirroredId } from '../../../../../platform/ids.js';
import type { Runtime } from '../../../../../platform/runtime/runtime.js';
import { averageLength, DAY } from '../../../../../platform/time/duration.js';
import type { LineTax, NativeInvoice } from '../../invoice.js';
import { behaviorOf, footerOf } from '../../tax.js';
import { totalsOf } from '../../totals.js';
import { critical, warning } from '../../validation.js';
import { AppRefusal, type SyncResult } from '../app.js';
import { invoiceLinks } from '../tables.js';
import { fromStripeAmount, toStripeAmount } from './amounts.js';
import { hasStatus } from './client.js';
import { detailsFor, findStripeCustomer, paymentMethodOf, stripeCustomerOf } from './customers.js';
import { isTaxedByStripe, pushItems } from './items.js';
import type { StripeCustomerRow } from './tables.js';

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
    collection_method: isSent ? 'send_invoice' : 'charge_automatically',
    days_until_due: isSent ? Math.ceil(averageLength(workflow.dueAfter) / DAY) : undefined,
    metadata: { [MARK]: invoice.id },
  };
  const remote =
    (await findRemote(errand)) ?? (await stripe.invoices.create(params, { idempotencyKey: `${key}-create` }));
  // Stored before it can be finalized, so that the mirror knows it whenever a payment arrives.
  if (remote.id !== invoice.externalIds.invoicing)
    await runtime.database.write((tx) =>
      tx.save(invoiceLinks, { mirroredId: mirroredId('STRIPE', remote.id), invoiceId: invoice.id }),
    );
  return remote;
}

export async function syncDraft(errand: Errand): Promise<SyncResult> {
  const { runtime, stripe, invoice, key } = errand;
  const { workflow, currency } = invoice;
  const customer = await stripeCustomerOf(runtime, stripe, invoice.customerKey);
  await stripe.customers.update(customer.stripeCustomerId, detailsFor(invoice.billedTo), {
    idempotencyKey: `${key}-customer`,
  });
  const draft = await findOrCreate(errand, customer);
  const result: SyncResult = { externalId: draft.id };
  if (draft.status !== 'draft') return result;

  const wantsTax = isTaxedByStripe(workflow);
  const hasTax = wantsTax && (await enableTax(errand, draft.id));
  if (wantsTax && !hasTax)
    result.warnings = [
      warning('TAX', 'STRIPE_TAX_FAILED', 'Stripe Tax could not place the customer, so no tax is charged.'),
    ];

  const pushed = await pushItems(stripe, invoice, draft, key);
  const lines = invoice.lines.map((line) => {
    const remote = pushed.get(line.id);
    const tax = (remote?.taxes ?? []).reduce((total, { amount }) => total + amount, 0);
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

export async function issue(errand: Errand): Promise<SyncResult> {
  const { runtime, stripe, invoice, key } = errand;
  const { currency, workflow } = invoice;
  const total = toStripeAmount(totalsOf(invoice).total, currency);
  const mismatch = (remote: Stripe.Invoice): string =>
    `Stripe's total is ${fromStripeAmount(remote.total, currency)} ${currency}, not ${fromStripeAmount(total, currency)}.`;
  const isSent = workflow.collectionMethod === 'SEND_INVOICE';
  const customer = await stripeCustomerOf(runtime, stripe, invoice.customerKey);
  let remote = await findOrCreate(errand, customer);

  if (remote.status === 'draft') {
    await pushItems(stripe, invoice, remote, key);
    // It sets the same values however often it is sent, and the payment method may differ between attempts.
    const ready = await stripe.invoices.update(remote.id, {
      number: invoice.number ?? undefined,
      description: invoice.description ?? undefined,
      footer: footerOf(invoice) ?? undefined,
      default_payment_method: isSent ? undefined : await paymentMethodOf(stripe, customer),
      automatic_tax:
        isTaxedByStripe(workflow) && invoice.lines.some(({ taxed }) => taxed) ? { enabled: true } : undefined,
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
    sentToCustomerAt: isSent ? runtime.clock.now() : null,
    warnings: remote.total === total ? [] : [critical('PAYMENT_APP', 'TOTAL_MISMATCH', mismatch(remote))],
  };
}
