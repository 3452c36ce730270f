import { randomUUID } from 'node:crypto';
import type { JsonObject } from '../../../../platform/json.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  airwallexEvent,
  airwallexInvoice,
  airwallexObject,
  airwallexPrice,
  airwallexSubscription,
  airwallexTime,
  airwallexTransaction,
} from '../../airwallex-payloads.js';
import { type Article, type Bill, type Happening, isLate, periodOf, type Sale, type Step } from '../sale.js';
import {
  accountIdOf,
  billIdOf,
  billNumberOf,
  checkoutIdOf,
  intervalOf,
  type Sending,
  separateIds,
  subscriptionIdOf,
  type Webhooks,
} from './webhooks.js';

// Prices, items and customers have no events. They are sent as the `fetched` deliveries that an API key would bring.

const ACTIONS: Partial<Record<Happening, string>> = {
  BOUGHT: 'active',
  FAILED: 'unpaid',
  RECOVERED: 'active',
  ENDED: 'cancelled',
};

const timeOrNone = (at: Instant | null): string | undefined => (at === null ? undefined : airwallexTime(at));

function event(name: string, data: JsonObject, at: Instant): JsonObject {
  return airwallexEvent(randomUUID(), name, data, at);
}

function recurringOf({ cadence }: Article): JsonObject | undefined {
  if (cadence === null) return undefined;
  const { unit, count } = intervalOf(cadence);
  return { period: count, period_unit: unit.toUpperCase() };
}

function priceOf(article: Article): JsonObject {
  const { priceId, productId, name, price, cadence } = article;
  const terms = {
    currency: price.currency,
    unit_amount: Number(price.amount),
    recurring: recurringOf(article),
  };
  const type = cadence === null ? 'ONE_OFF' : 'RECURRING';
  return airwallexPrice(priceId, { id: productId, name }, { ...terms, type, active: true });
}

function subscriptionEvents({ happening, sale }: Step, { at, metadata }: Sending): JsonObject[] {
  const [id, { from, to }] = [subscriptionIdOf(sale), periodOf(sale)];
  const subscription = airwallexSubscription(id, sale.createdAt, {
    updated_at: airwallexTime(at),
    billing_customer_id: accountIdOf(sale.buyer.customerKey),
    status: sale.endedAt !== null ? 'CANCELLED' : isLate(sale) ? 'UNPAID' : 'ACTIVE',
    recurring: recurringOf(sale.article),
    starts_at: airwallexTime(sale.createdAt),
    current_period_starts_at: airwallexTime(from),
    current_period_ends_at: airwallexTime(to),
    cancel_at_period_end: sale.canceledAt !== null && sale.endedAt === null,
    cancel_requested_at: timeOrNone(sale.canceledAt),
    ends_at: timeOrNone(sale.endedAt),
    metadata,
  });
  const items = [{ id: `sit_test_${sale.id}`, quantity: sale.quantity, price: priceOf(sale.article) }];
  return [
    event('subscription_items.fetched', { id, items }, at),
    event(`subscription.${ACTIONS[happening] ?? 'modified'}`, subscription, at),
  ];
}

function billEvents(sale: Sale, bill: Bill, { at, metadata }: Sending): JsonObject[] {
  const { article, quantity } = sale;
  const [id, amount, { currency }] = [billIdOf(sale, bill), Number(bill.total.amount), bill.total];
  const billing_customer_id = accountIdOf(sale.buyer.customerKey);
  const subscription_id = article.cadence === null ? undefined : subscriptionIdOf(sale);
  const invoice_id = `inv_${id}`;
  const invoice = airwallexInvoice(invoice_id, bill.createdAt, {
    updated_at: airwallexTime(at),
    billing_customer_id,
    subscription_id,
    number: billNumberOf(sale, bill),
    currency,
    total_amount: amount,
    payment_status: bill.paidAt === null ? 'UNPAID' : 'PAID',
    paid_at: timeOrNone(bill.paidAt),
  });
  const items = [
    { id: `ili_${id}`, description: article.name, quantity, amount, currency, price: priceOf(article) },
  ];
  const lines = event('invoice_lines.fetched', { id: invoice_id, items }, at);
  if (bill.paidAt === null) return [event('invoice.finalized', invoice, at), lines];

  const paid = {
    billing_customer_id,
    invoice_id,
    amount,
    currency,
    succeeded_at: airwallexTime(bill.paidAt),
  };
  const checkout = airwallexObject(checkoutIdOf(sale.id), bill.createdAt, {
    status: 'COMPLETED',
    mode: subscription_id ? 'SUBSCRIPTION' : 'PAYMENT',
    billing_customer_id,
    subscription_id,
    invoice_id,
    line_items: [{ price_id: article.priceId, quantity }],
    metadata,
  });
  return [
    event('invoice.payment.paid', invoice, at),
    lines,
    event('billing_transaction.succeeded', airwallexTransaction(`txn_${id}`, bill.paidAt, paid), at),
    ...(bill.reason === 'PURCHASE' ? [event('billing_checkout.completed', checkout, at)] : []),
  ];
}

export const airwallexWebhooks: Webhooks = {
  title: 'Airwallex',
  countsAnything: true,
  changesAtRenewal: false,
  idsOf: separateIds('prd_'),
  ofArticle: (article) => [
    event('product.fetched', { id: article.productId, name: article.name, active: true }, article.listedAt),
    event('price.fetched', priceOf(article), article.listedAt),
  ],
  ofStep(step, sending) {
    const { happening, sale, bill } = step;
    const { customerKey, name, email } = sale.buyer;
    const fields = { name: name ?? undefined, email: email ?? undefined, metadata: sending.metadata };
    const customer = airwallexObject(accountIdOf(customerKey), sale.createdAt, fields);
    return [
      ...(happening === 'BOUGHT' ? [event('billing_customer.fetched', customer, sending.at)] : []),
      ...(sale.article.cadence === null ? [] : subscriptionEvents(step, sending)),
      ...(bill ? billEvents(sale, bill, sending) : []),
    ];
  },
};
