import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { LATEST_INSTANT } from '../../platform/time/instant.js';
import type { CheckoutStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  currency,
  customerKeyIn,
  exactNumber,
  flag,
  id,
  metadata,
  statusTable,
  statusWord,
  text,
  withoutBlanks,
} from '../reading.js';
import { optionalMoney } from './amounts.js';
import { planRefsOf, priceRefsOf, priceSchema } from './catalog.js';
import {
  clientReferenceIn,
  type Envelope,
  fullCopy,
  listOf,
  reference,
  stripeId,
  time,
  translator,
} from './reading.js';

const checkoutStatus = statusTable<CheckoutStatus>({
  open: 'OPEN',
  expired: 'EXPIRED',
  complete: 'COMPLETED',
});

const checkoutSchema = z.object({
  id,
  status: statusWord.nullish(),
  payment_status: text,
  mode: text,
  client_reference_id: text,
  customer: reference,
  customer_account: reference,
  subscription: reference,
  invoice: reference,
  invoice_creation: z.object({ enabled: flag }).nullish(),
  payment_intent: reference,
  line_items: listOf(z.object({ price: priceSchema.nullish(), quantity: exactNumber.nullish() })).nullish(),
  metadata,
  amount_total: exactNumber.nullish(),
  currency: currency.nullish(),
  created: time,
  expires_at: time,
});

type Session = z.infer<typeof checkoutSchema>;

function referencedKeyOf(session: Session, { linksClientReference }: Envelope): string | undefined {
  return (linksClientReference && clientReferenceIn(session)) || undefined;
}

/** What a paid session with no subscription has sold. It is undated, so that its invoice has the last word. */
function purchaseFacts(session: Session, envelope: Envelope): AnyFact[] {
  if (session.mode !== 'payment') return [];
  const buyer = withoutBlanks({
    customerKey: customerKeyIn(session.metadata, envelope.customerKeyNames),
    referencedKey: referencedKeyOf(session, envelope),
  });
  // An invoice that is still to come will give the sale its id, and only the payment leads to it.
  if (session.invoice_creation?.enabled && !session.invoice) {
    const { payment_intent: paymentId } = session;
    if (!paymentId) return [];
    return [{ kind: 'payment', id: paymentId, source: 'checkout', objectTime: 0, data: { buyer } }];
  }
  const saleId = session.invoice ?? session.payment_intent ?? stripeId(session.id);
  const sale = { kind: 'purchase', id: saleId, objectTime: 0 } as const;
  const data = withoutBlanks({
    accountId: session.customer ?? session.customer_account,
    invoiceId: session.invoice,
    paymentId: session.payment_intent,
    ...buyer,
    total: optionalMoney(session.amount_total, session.currency),
    isPaid: true,
    createdAt: session.created,
  });
  const items = session.line_items?.data.flatMap(({ price, quantity = null }) =>
    price && quantity !== '0' ? [{ planRefs: priceRefsOf(price), quantity }] : [],
  );
  // A session does not say when it was paid, which may be days after it was made. Only these events do.
  const isPayment = ['completed', 'async_payment_succeeded'].includes(envelope.action) && envelope.sentAt > 0;
  return [
    { ...sale, source: 'checkout', data },
    ...(isPayment ? [{ ...sale, source: 'paid', data: { paidAt: Math.floor(envelope.sentAt) } }] : []),
    ...(items ? [{ ...sale, source: 'checkout lines', data: { items } }] : []),
  ];
}

export const translateCheckout = translator(checkoutSchema, (session, envelope) => {
  const identity = { kind: 'checkout', id: stripeId(session.id) } as const;
  // Sessions had no status of their own before 2021.
  const providerStatus = session.status ?? (envelope.action === 'expired' ? 'expired' : 'complete');
  const { status, rank } = checkoutStatus(providerStatus);
  const isUnpaid = status === 'COMPLETED' && session.payment_status === 'unpaid';
  const data = {
    accountId: session.customer ?? session.customer_account,
    subscriptionId: session.subscription,
    invoiceId: session.invoice,
    customerKey: customerKeyIn(session.metadata, envelope.customerKeyNames),
    status: isUnpaid ? ('PROCESSING' as const) : status,
    providerStatus,
    total: optionalMoney(session.amount_total, session.currency),
    createdAt: session.created,
    expiresAt: session.expires_at,
  };
  const facts: AnyFact[] = [{ ...identity, ...fullCopy(envelope, 2 * rank + Number(!isUnpaid)), data }];
  // Events leave the lines out, and must not erase those that were fetched.
  const prices = session.line_items?.data.map(({ price }) => price).filter(isPresent);
  if (prices)
    facts.push({
      ...identity,
      source: 'lines',
      objectTime: 0,
      data: { planRefs: prices.flatMap(planRefsOf) },
    });
  if (status === 'COMPLETED' && !isUnpaid) facts.push(...purchaseFacts(session, envelope));
  const referencedKey = referencedKeyOf(session, envelope);
  if (session.subscription && referencedKey !== undefined)
    facts.push({
      kind: 'subscription',
      id: session.subscription,
      source: 'checkout',
      objectTime: 0,
      data: { referencedKey },
    });
  // The session itself looks the same as while it was waiting, so no later copy may undo this.
  if (envelope.action === 'async_payment_failed')
    facts.push({ ...identity, source: 'failure', objectTime: LATEST_INSTANT, data: { status: 'FAILED' } });
  return facts;
});
