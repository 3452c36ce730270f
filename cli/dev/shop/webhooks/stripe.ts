import { randomUUID } from 'node:crypto';
import type { JsonObject } from '../../../../platform/json.js';
import type { Money } from '../../../../platform/money/money.js';
import { stripeDigits } from '../../../../platform/money/stripe-digits.js';
import { SECOND } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  stripeCharge,
  stripeCheckout,
  stripeCustomer,
  stripeEvent,
  stripeInvoice,
  stripeInvoicePayment,
  stripeItem,
  stripeList,
  stripeParent,
  stripePrice,
  stripeProduct,
  stripeSubscription,
} from '../../stripe-payloads.js';
import { type Article, type Bill, isLate, periodOf, type Sale, type Step } from '../sale.js';
import {
  accountIdOf,
  billIdOf,
  billNumberOf,
  checkoutIdOf,
  intervalOf,
  minorUnits,
  type Sending,
  separateIds,
  subscriptionIdOf,
  type Webhooks,
} from './webhooks.js';

const seconds = (at: Instant): number => Math.floor(at / SECOND);
const secondsOrNull = (at: Instant | null): number | null => (at === null ? null : seconds(at));
const amountOf = (money: Money): number => minorUnits(money, stripeDigits(money.currency));

const REASONS = {
  PURCHASE: 'subscription_create',
  RENEWAL: 'subscription_cycle',
  CHANGE: 'subscription_update',
};

function event(type: string, object: JsonObject, at: Instant): JsonObject {
  return stripeEvent(`evt_test_${randomUUID()}`, type, object, seconds(at));
}

function priceOf({ priceId, productId, price, cadence }: Article): JsonObject {
  const interval = cadence === null ? null : intervalOf(cadence);
  return stripePrice(priceId, {
    product: productId,
    currency: price.currency.toLowerCase(),
    unit_amount: amountOf(price),
    type: interval ? 'recurring' : 'one_time',
    recurring: interval && {
      interval: interval.unit,
      interval_count: interval.count,
      usage_type: 'licensed',
    },
  });
}

function subscriptionEvent({ happening, sale }: Step, { at, metadata }: Sending): JsonObject {
  const { from, to } = periodOf(sale);
  const isEnding = sale.canceledAt !== null && sale.endedAt === null;
  const item = stripeItem(`si_test_${sale.id}`, priceOf(sale.article), {
    quantity: sale.quantity,
    current_period_start: seconds(from),
    current_period_end: seconds(to),
  });
  const subscription = stripeSubscription(subscriptionIdOf(sale), seconds(sale.createdAt), {
    customer: accountIdOf(sale.buyer.customerKey),
    status: sale.endedAt !== null ? 'canceled' : isLate(sale) ? 'past_due' : 'active',
    currency: sale.article.price.currency.toLowerCase(),
    items: stripeList(item),
    cancel_at_period_end: isEnding,
    cancel_at: isEnding ? seconds(to) : null,
    canceled_at: secondsOrNull(sale.canceledAt),
    ended_at: secondsOrNull(sale.endedAt),
    metadata,
  });
  const action = happening === 'BOUGHT' ? 'created' : happening === 'ENDED' ? 'deleted' : 'updated';
  return event(`customer.subscription.${action}`, subscription, at);
}

function billEvents(sale: Sale, bill: Bill, { at, metadata }: Sending): JsonObject[] {
  const { article, buyer, quantity } = sale;
  const [id, amount, { from, to }] = [billIdOf(sale, bill), amountOf(bill.total), periodOf(sale)];
  const [isPaid, isRecurring] = [bill.paidAt !== null, article.cadence !== null];
  const [createdAt, triedAt] = [seconds(bill.createdAt), seconds(bill.paidAt ?? bill.createdAt)];
  const common = { customer: accountIdOf(buyer.customerKey), currency: bill.total.currency.toLowerCase() };
  const invoice = stripeInvoice(`in_${id}`, createdAt, amount, {
    ...common,
    number: billNumberOf(sale, bill),
    customer_name: buyer.name,
    customer_email: buyer.email,
    status: isPaid ? 'paid' : 'open',
    amount_paid: isPaid ? amount : 0,
    amount_remaining: isPaid ? 0 : amount,
    billing_reason: isRecurring ? REASONS[bill.reason] : 'manual',
    parent: isRecurring ? stripeParent(subscriptionIdOf(sale)) : null,
    status_transitions: { finalized_at: createdAt, paid_at: secondsOrNull(bill.paidAt) },
    lines: stripeList({
      id: `il_${id}`,
      description: article.name,
      amount,
      quantity,
      period: { start: seconds(from), end: seconds(to) },
      pricing: {
        type: 'price_details',
        price_details: { price: article.priceId, product: article.productId },
      },
    }),
  });
  const attempt = { ...common, payment_intent: `pi_${id}` };
  if (!isPaid) {
    const declined = { status: 'failed', captured: false, amount_captured: 0, failure_code: 'card_declined' };
    return [
      event(
        'charge.failed',
        stripeCharge(`ch_${id}_declined`, triedAt, amount, { ...attempt, ...declined }),
        at,
      ),
      event('invoice.payment_failed', invoice, at),
    ];
  }
  const link = { invoice: invoice.id, amount_paid: amount, currency: common.currency };
  const checkout = stripeCheckout(checkoutIdOf(sale.id), createdAt, {
    ...common,
    ...(isRecurring ? { subscription: subscriptionIdOf(sale) } : { ...attempt, mode: 'payment' }),
    invoice: invoice.id,
    amount_total: amount,
    metadata,
  });
  return [
    event('charge.succeeded', stripeCharge(`ch_${id}`, triedAt, amount, attempt), at),
    event('invoice.paid', invoice, at),
    event('invoice_payment.paid', stripeInvoicePayment(`inpay_${id}`, triedAt, `pi_${id}`, link), at),
    ...(bill.reason === 'PURCHASE' ? [event('checkout.session.completed', checkout, at)] : []),
  ];
}

export const stripeWebhooks: Webhooks = {
  title: 'Stripe',
  countsAnything: true,
  changesAtRenewal: false,
  idsOf: separateIds('prod_'),
  ofArticle: (article) => [
    event('product.updated', stripeProduct(article.productId, { name: article.name }), article.listedAt),
    event('price.updated', priceOf(article), article.listedAt),
  ],
  ofStep(step, sending) {
    const { happening, sale, bill } = step;
    const { customerKey, name, email } = sale.buyer;
    const { at, metadata } = sending;
    const customer = stripeCustomer(accountIdOf(customerKey), seconds(sale.createdAt), {
      name,
      email,
      metadata,
    });
    return [
      ...(happening === 'BOUGHT' ? [event('customer.created', customer, at)] : []),
      ...(sale.article.cadence === null ? [] : [subscriptionEvent(step, sending)]),
      ...(bill ? billEvents(sale, bill, sending) : []),
    ];
  },
};
