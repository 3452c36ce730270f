import type Stripe from 'stripe';
import { type AppCall, AppRefusal } from '../app.js';
import { toStripeAmount } from './amounts.js';
import { hasStatus } from './client.js';
import { findStripeCustomer, paymentMethodOf } from './customers.js';
import { type Errand, findRemote } from './push.js';

// Each looks at Stripe's invoice first, so it does nothing twice even after Stripe has forgotten its key.

export const CREDIT_NOTE_MARK = 'tollgraph_credit_note_id';

async function requireRemote(errand: Errand): Promise<Stripe.Invoice> {
  const remote = await findRemote(errand);
  if (!remote) throw new AppRefusal('Stripe no longer has this invoice.');
  return remote;
}

function isUnpaid({ status }: Stripe.Invoice): boolean {
  return status === 'open' || status === 'uncollectible';
}

export async function charge(errand: Errand): Promise<void> {
  const { runtime, stripe, invoice, key } = errand;
  const remote = await requireRemote(errand);
  if (!isUnpaid(remote)) return;
  const customer = await findStripeCustomer(runtime, invoice.customerKey);
  const method = customer ? await paymentMethodOf(stripe, customer) : undefined;
  try {
    await stripe.invoices.pay(remote.id, { payment_method: method }, { idempotencyKey: `${key}-pay` });
  } catch (error) {
    if (!hasStatus(stripe, error, 402)) throw error;
    throw new AppRefusal(`The charge was declined: ${(error as Error).message}`);
  }
}

export async function markPaid(errand: Errand): Promise<void> {
  const remote = await requireRemote(errand);
  if (isUnpaid(remote))
    await errand.stripe.invoices.pay(
      remote.id,
      { paid_out_of_band: true },
      { idempotencyKey: `${errand.key}-paid` },
    );
}

export async function writeOff(errand: Errand): Promise<void> {
  const remote = await requireRemote(errand);
  if (remote.status === 'open')
    await errand.stripe.invoices.markUncollectible(
      remote.id,
      {},
      { idempotencyKey: `${errand.key}-write-off` },
    );
}

export async function withdraw(errand: Errand): Promise<void> {
  const { stripe, key } = errand;
  const remote = await findRemote(errand);
  if (remote?.status === 'paid')
    throw new AppRefusal('Stripe had already collected this invoice. Refund it there.');
  if (remote?.status === 'draft') await stripe.invoices.del(remote.id);
  if (!remote || !isUnpaid(remote)) return;
  for (const { id, status } of await creditNotesOf(stripe, remote))
    if (status === 'issued')
      await stripe.creditNotes.voidCreditNote(id, {}, { idempotencyKey: `${key}-${id}` });
  await stripe.invoices.voidInvoice(remote.id, {}, { idempotencyKey: `${key}-void` });
}

export async function credit(errand: Errand, call: Extract<AppCall, { kind: 'CREDIT' }>): Promise<void> {
  const { stripe, invoice, key } = errand;
  const remote = await requireRemote(errand);
  if (
    (await creditNotesOf(stripe, remote)).some(
      ({ metadata }) => metadata?.[CREDIT_NOTE_MARK] === call.creditNoteId,
    )
  )
    return;
  const amount = toStripeAmount(call.amount, invoice.currency);
  const params = {
    invoice: remote.id,
    amount,
    refund_amount: call.isRefund ? amount : undefined,
    memo: call.memo ?? undefined,
    metadata: { [CREDIT_NOTE_MARK]: call.creditNoteId },
  };
  await stripe.creditNotes.create(params, { idempotencyKey: `${key}-credit` });
}

function creditNotesOf(stripe: Stripe, { id }: Stripe.Invoice): Promise<Stripe.CreditNote[]> {
  return stripe.creditNotes.list({ invoice: id, limit: 100 }).autoPagingToArray({ limit: 1000 });
}
