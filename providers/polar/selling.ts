import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import {
  AccountGone,
  type HostedCheckout,
  type ItemChange,
  type Order,
  SellerRefusal,
  type SubscriptionChange,
} from '../../platform/runtime/sellers.js';
import { type Answer, ApiError, segment } from '../api/client.js';
import { listedObject } from '../api/listing.js';
import { bringAbout, type Counter, refusals, type Selling } from '../api/selling.js';
import { count, flag, id, text } from '../reading.js';
import { event, pageOf, pageSchema } from './api.js';
import { accountsAt } from './buyers.js';

// There is no idempotency key here, so no request that changes something is sent twice.

/** What Polar has and Spaire lacks. */
export interface Abilities {
  title: string;
  hasMembers: boolean;
  changesNextPeriod: boolean;
}

const MAX_DISCOUNT_PAGES = 10;

const checkoutSchema = z.looseObject({ id, url: text, status: z.string(), subscription_id: text });
const productSchema = z.object({ prices: z.array(z.object({ amount_type: text })) });
const itemFields = { product_id: text, seats: count, units: count };
const subscriptionSchema = z.looseObject({
  id,
  status: z.string(),
  cancel_at_period_end: flag,
  ...itemFields,
  pending_update: z.looseObject(itemFields).nullish(),
});

type Subscription = z.infer<typeof subscriptionSchema>;

const STATUSES = new Map<string, HostedCheckout['status']>([
  ['open', 'OPEN'],
  ['expired', 'EXPIRED'],
  ['failed', 'FAILED'],
]);

function explain(error: unknown): never {
  const { param } = error instanceof ApiError ? error.fault : {};
  if (param === 'customer_id') throw new AccountGone();
  if (param === 'discount_id') throw refusals.coupon();
  if (param === 'product_id')
    throw new SellerRefusal(
      'CONFLICT',
      "This subscription can't be changed to that plan. Cancel it first, and then buy the plan.",
    );
  if (param === 'proration_behavior')
    throw new SellerRefusal('NOT_SUPPORTED', "This change can't wait for the next billing cycle.", 'timing');
  if (param === 'seats' || param === 'units')
    throw new SellerRefusal('INVALID', 'This quantity is not on offer.', 'quantity');
  throw error;
}

/** The field that counts what a product sells. Any other product refuses both. */
async function unitOf(
  counter: Counter,
  productId: string,
  quantity: number,
): Promise<'seats' | 'units' | null> {
  const { body } = await counter.api().get(`/products/${segment(productId)}`, productSchema);
  const types = body.prices.map((price) => price.amount_type);
  const unit = types.includes('seat_based') ? 'seats' : types.includes('unit_based') ? 'units' : null;
  if (unit === null && quantity !== 1) throw refusals.quantity();
  return unit;
}

/** A checkout takes a discount's id, and discounts can't be listed by code. */
async function discountFor(counter: Counter, code: string): Promise<string> {
  let cursor: string | null = null;
  for (let pages = 0; pages < MAX_DISCOUNT_PAGES; pages++) {
    const page = await pageOf(counter.api(), 'discounts', cursor);
    const found = page.items.find(
      (each) => text.safeParse(each.code).data?.toLowerCase() === code.toLowerCase(),
    );
    if (found) return found.id;
    if ((cursor = page.next) === null) break;
  }
  throw refusals.coupon();
}

async function openCheckout(counter: Counter, order: Order): Promise<HostedCheckout> {
  const { buyer, accountId, couponCode, trialDays } = order;
  if (accountId === null) throw new Error('A checkout must be bound to a customer.');
  const unit = await unitOf(counter, order.priceId, order.quantity);
  const json = {
    products: [order.priceId],
    ...(unit && { [unit]: order.quantity }),
    ...(trialDays === 0 && { allow_trial: false }),
    ...(trialDays ? { trial_interval: 'day', trial_interval_count: trialDays } : {}),
    ...(couponCode !== null && { discount_id: await discountFor(counter, couponCode) }),
    customer_id: accountId,
    ...(order.freeSubscriptionId !== null && { subscription_id: order.freeSubscriptionId }),
    metadata: { [counter.customerKeyName]: buyer.customerKey },
    success_url: order.successUrl,
    return_url: order.cancelUrl,
  };
  const request = { method: 'POST', path: '/checkouts/', json } as const;
  const { body, startedAt } = await counter.api().request(request, checkoutSchema).catch(explain);
  await counter.keep([event('checkout.fetched', body, startedAt)]);
  return { id: body.id, url: body.url ?? null, status: 'OPEN' };
}

async function fetchCheckout(counter: Counter, checkoutId: string): Promise<HostedCheckout | null> {
  const api = counter.api();
  const { body, startedAt } = await api.find(`/checkouts/${segment(checkoutId)}`, checkoutSchema);
  if (!body) return null;
  const bought: JsonObject[] = [];
  let isDelivered = false;
  if (body.status === 'succeeded') {
    // The checkout itself names only a subscription that it was to upgrade.
    const orders = await api.get('/orders/', pageSchema, { checkout_id: checkoutId });
    const [order] = orders.body.items;
    const subscriptionId = text.safeParse(order?.subscription_id).data ?? body.subscription_id;
    if (subscriptionId) {
      const subscription = await api.get(`/subscriptions/${segment(subscriptionId)}`, listedObject);
      bought.push(event('subscription.fetched', subscription.body, subscription.startedAt));
    }
    if (order) bought.push(event('order.fetched', order, orders.startedAt));
    isDelivered = Boolean(subscriptionId) || (order !== undefined && order.status !== 'pending');
  }
  await counter.keep([...bought, event('checkout.fetched', body, startedAt)]);
  const status = isDelivered ? 'COMPLETED' : (STATUSES.get(body.status) ?? 'PROCESSING');
  return { id: body.id, url: body.url ?? null, status };
}

/** A customer that buys seats becomes a team, whose portal opens only for one of its members. */
async function ownerOf(counter: Counter, customerId: string): Promise<JsonObject> {
  const path = `/customers/${segment(customerId)}`;
  const { body: customer } = await counter.api().find(path, listedObject);
  if (!customer) throw new AccountGone();
  if (customer.type !== 'team') return {};
  const { body } = await counter.api().get(`${path}/members`, pageSchema, { role: 'owner' });
  return { member_id: body.items[0]?.id };
}

function hasEnded({ status }: Subscription): boolean {
  return ['canceled', 'incomplete_expired', 'unpaid'].includes(status);
}

/** `fieldsFor` is null for the request that ends it now. */
function update(
  counter: Counter,
  subscriptionId: string,
  fieldsFor: ((held: Subscription) => JsonObject) | null,
  isReached: (subscription: Subscription) => boolean,
): Promise<void> {
  const api = counter.api();
  const path = `/subscriptions/${segment(subscriptionId)}`;
  return bringAbout<Answer<Subscription>>({
    read: () => api.get(path, subscriptionSchema),
    isReached: ({ body }) => (fieldsFor === null || !hasEnded(body)) && isReached(body),
    write({ body }) {
      if (hasEnded(body)) throw refusals.ended();
      return api.request(
        fieldsFor ? { method: 'PATCH', path, json: fieldsFor(body) } : { method: 'DELETE', path },
        subscriptionSchema,
      );
    },
    keep: ({ body, startedAt }) => counter.keep([event('subscription.fetched', body, startedAt)]),
  }).catch(explain);
}

/** A product and a quantity can't be sent together, so they are two changes. */
async function changeItem(counter: Counter, subscriptionId: string, change: ItemChange): Promise<void> {
  const { priceId, quantity, waitsForPeriodEnd } = change;
  const productId = priceId ?? change.heldRefs.at(-1) ?? '';
  const unit = quantity === null ? null : await unitOf(counter, productId, quantity);
  const wanted = [['product_id', priceId] as const, ...(unit ? [[unit, quantity] as const] : [])];
  const proration_behavior = waitsForPeriodEnd ? 'next_period' : 'invoice';
  for (const [field, value] of wanted.filter(([, each]) => each !== null)) {
    const fieldsFor = (held: Subscription): JsonObject => {
      if (held.cancel_at_period_end) throw refusals.changedMeanwhile();
      // Asking for what it has now calls off a change that is waiting.
      return held[field] === value ? { pending_update: null } : { [field]: value, proration_behavior };
    };
    await update(counter, subscriptionId, fieldsFor, (held) => {
      const coming = held.pending_update?.[field] ?? held[field];
      return coming === value && (waitsForPeriodEnd || held[field] === value);
    });
  }
}

function changeSubscription(
  counter: Counter,
  subscriptionId: string,
  change: SubscriptionChange,
): Promise<void> {
  if (change.kind === 'ITEM') return changeItem(counter, subscriptionId, change);
  if (change.kind === 'END_NOW') return update(counter, subscriptionId, null, hasEnded);
  const isEnding = change.kind === 'END_WITH_PERIOD';
  const isReached = (held: Subscription): boolean => held.cancel_at_period_end === isEnding;
  return update(counter, subscriptionId, () => ({ cancel_at_period_end: isEnding }), isReached);
}

export function sellingWith({ title, hasMembers, changesNextPeriod }: Abilities): Selling {
  return (counter) => ({
    accounts: accountsAt(counter, hasMembers),
    openCheckout: (order) => openCheckout(counter, order),
    fetchCheckout: (checkoutId) => fetchCheckout(counter, checkoutId),
    async openPortal(customer_id, return_url) {
      const json = { customer_id, return_url, ...(hasMembers && (await ownerOf(counter, customer_id))) };
      const request = { method: 'POST', path: '/customer-sessions/', json, isRepeatable: true } as const;
      const schema = z.object({ customer_portal_url: z.string() });
      return (await counter.api().request(request, schema).catch(explain)).body.customer_portal_url;
    },
    changeSubscription(subscriptionId, change) {
      if (change.kind === 'ITEM' && change.waitsForPeriodEnd && !changesNextPeriod)
        throw refusals.laterChange(title);
      return changeSubscription(counter, subscriptionId, change);
    },
  });
}
