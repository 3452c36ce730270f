import type { ProviderName } from '../../../../platform/ids.js';
import type { JsonObject } from '../../../../platform/json.js';
import type { Money } from '../../../../platform/money/money.js';
import { formatInstant, type Instant } from '../../../../platform/time/instant.js';
import { polarDigits } from '../../../../providers/polar/currencies.js';
import {
  polarCustomer,
  polarEvent,
  polarListedSubscription,
  type PolarObject,
  polarObject,
  polarOrder,
  polarOrderedProduct,
  polarOrderItem,
  polarPrice,
  polarProduct,
  polarSubscription,
} from '../../polar-payloads.js';
import {
  type Article,
  type Bill,
  type Happening,
  isLate,
  type Item,
  periodOf,
  type Sale,
  totalOf,
} from '../sale.js';
import {
  accountIdOf,
  billIdOf,
  billNumberOf,
  intervalOf,
  minorUnits,
  type Sending,
  subscriptionIdOf,
  type Webhooks,
} from './webhooks.js';

const ACTIONS: Record<Happening, string> = {
  BOUGHT: 'active',
  CHANGED: 'updated',
  RENEWED: 'updated',
  FAILED: 'updated',
  RECOVERED: 'active',
  CANCELED: 'canceled',
  KEPT: 'uncanceled',
  ENDED: 'revoked',
};

const REASONS = {
  PURCHASE: 'subscription_create',
  RENEWAL: 'subscription_cycle',
  CHANGE: 'subscription_update',
};

const timeOrNull = (at: Instant | null): string | null => (at === null ? null : formatInstant(at));
const seatsOf = ({ article, quantity }: Item): number | null => (article.takesQuantity ? quantity : null);

function amountOf(provider: ProviderName, money: Money): number {
  return minorUnits(money, polarDigits(provider, money.currency));
}

function recurrenceOf({ cadence }: Article): JsonObject {
  const interval = cadence === null ? null : intervalOf(cadence);
  return { recurring_interval: interval?.unit ?? null, recurring_interval_count: interval?.count ?? null };
}

function orderedProductOf(article: Article): PolarObject {
  const { productId, listedAt, name, cadence } = article;
  const fields = { name, is_recurring: cadence !== null, ...recurrenceOf(article) };
  return polarOrderedProduct(productId, formatInstant(listedAt), fields);
}

function pricesOf({ provider, priceId, productId, price, takesQuantity, listedAt }: Article): PolarObject[] {
  const amount = amountOf(provider, price);
  const tiers = [{ min_seats: 1, max_seats: null, price_per_seat: amount }];
  const terms = takesQuantity
    ? { amount_type: 'seat_based', seat_tiers: { minimum_seats: 1, maximum_seats: null, tiers } }
    : { amount_type: 'fixed', price_amount: amount };
  const fields = { product_id: productId, price_currency: price.currency.toLowerCase(), ...terms };
  return [polarPrice(priceId, formatInstant(listedAt), fields)];
}

function productOf(article: Article): PolarObject {
  return polarProduct(orderedProductOf(article), { prices: pricesOf(article) });
}

function customerOf({ buyer: { customerKey, name, email }, createdAt }: Sale): PolarObject {
  const fields = { external_id: customerKey, name, ...(email !== null && { email }) };
  return polarCustomer(accountIdOf(customerKey), formatInstant(createdAt), fields);
}

function subscriptionOf(sale: Sale, { at, metadata }: Sending): PolarObject {
  const { article, next, canceledAt, endedAt } = sale;
  const { from, to } = periodOf(sale);
  const listed = polarListedSubscription(subscriptionIdOf(sale), formatInstant(sale.createdAt), {
    modified_at: formatInstant(at),
    status: endedAt !== null ? 'canceled' : isLate(sale) ? 'past_due' : 'active',
    product_id: article.productId,
    amount: amountOf(article.provider, totalOf(sale)),
    currency: article.price.currency.toLowerCase(),
    seats: seatsOf(sale),
    current_period_start: formatInstant(from),
    current_period_end: formatInstant(to),
    cancel_at_period_end: canceledAt !== null && endedAt === null,
    canceled_at: timeOrNull(canceledAt),
    ends_at: timeOrNull(endedAt ?? (canceledAt === null ? null : to)),
    metadata,
  });
  return polarSubscription(listed, customerOf(sale), {
    ...recurrenceOf(article),
    ended_at: timeOrNull(endedAt),
    product: productOf(article),
    prices: pricesOf(article),
    pending_update:
      next &&
      polarObject(`update_test_${sale.id}`, formatInstant(at), {
        applies_at: formatInstant(to),
        product_id: next.article.productId,
        seats: seatsOf(next),
        units: null,
      }),
  });
}

function orderEvent(sale: Sale, bill: Bill, { at, metadata }: Sending): JsonObject {
  const { article } = sale;
  const [id, total] = [`order_${billIdOf(sale, bill)}`, amountOf(article.provider, bill.total)];
  const [createdAt, paid] = [formatInstant(bill.createdAt), bill.paidAt !== null];
  const item = { label: article.name, amount: total, product_price_id: article.priceId };
  const order = polarOrder(id, createdAt, customerOf(sale), total, {
    modified_at: formatInstant(at),
    status: paid ? 'paid' : 'pending',
    paid,
    currency: bill.total.currency.toLowerCase(),
    billing_reason: article.cadence === null ? 'purchase' : REASONS[bill.reason],
    invoice_number: billNumberOf(sale, bill),
    description: article.name,
    seats: seatsOf(sale),
    subscription_id: article.cadence === null ? null : subscriptionIdOf(sale),
    product_id: article.productId,
    product: orderedProductOf(article),
    items: [polarOrderItem(`${id}_item`, createdAt, item)],
    metadata,
  });
  return polarEvent(paid ? 'order.paid' : 'order.created', order);
}

export const polarWebhooks: Webhooks = {
  title: 'Polar',
  countsAnything: false,
  changesAtRenewal: true,
  idsOf: (externalId) => ({ productId: externalId, priceId: `price_test_${externalId}` }),
  ofArticle: (article) => [polarEvent('product.updated', productOf(article))],
  ofStep: ({ happening, sale, bill }, sending) => [
    ...(happening === 'BOUGHT' ? [polarEvent('customer.created', customerOf(sale))] : []),
    ...(sale.article.cadence === null
      ? []
      : [polarEvent(`subscription.${ACTIONS[happening]}`, subscriptionOf(sale, sending))]),
    ...(bill ? [orderEvent(sale, bill, sending)] : []),
  ],
};

export const spaireWebhooks: Webhooks = { ...polarWebhooks, title: 'Spaire', changesAtRenewal: false };
