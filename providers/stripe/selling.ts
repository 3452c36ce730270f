import { z } from 'zod';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import {
  AccountGone,
  type HostedCheckout,
  type ItemChange,
  type Order,
  type Seller,
  type SubscriptionChange,
} from '../../platform/runtime/sellers.js';
import { SECOND } from '../../platform/time/duration.js';
import { type Answer, ApiError, type ApiRequest, type Query, segment } from '../api/client.js';
import { type ListedObject, listedObject } from '../api/listing.js';
import { bringAbout, type Counter, refusals, type Selling } from '../api/selling.js';
import { count, flag, id, metadata, text } from '../reading.js';
import { customers, fetched, fetchObject, invoices, pageOf, sessions, subscriptions } from './api.js';
import { externalReference, listOf } from './reading.js';

/** Of the customers made within a few minutes. */
const MAX_CUSTOMER_PAGES = 20;

const sessionSchema = z.looseObject({ id, url: text, status: text, payment_status: text });
const saleSchema = z.object({
  subscription: externalReference.nullish(),
  invoice: externalReference.nullish(),
});
const priceSchema = z.looseObject({ id, recurring: z.looseObject({ usage_type: text }).nullish() });
const subscriptionSchema = z.looseObject({
  id,
  status: z.string(),
  cancel_at_period_end: flag,
  cancel_at: z.number().nullish(),
  items: z.looseObject({ data: z.array(z.looseObject({ id, quantity: count, price: priceSchema })) }),
});

type Price = z.infer<typeof priceSchema>;
type Session = z.infer<typeof sessionSchema>;
type Subscription = z.infer<typeof subscriptionSchema>;

/** Writes nested fields as Stripe reads them: `items[0][price]`. */
function formOf(value: unknown, name = ''): Query {
  if (!isJsonObject(value) && !Array.isArray(value)) return { [name]: value as Query[string] };
  const fields = Object.entries(value).map(([key, each]) => formOf(each, name ? `${name}[${key}]` : key));
  return Object.assign({}, ...fields) as Query;
}

function post(path: string, fields: JsonObject, requestKey?: string): ApiRequest {
  const headers = requestKey === undefined ? undefined : { 'idempotency-key': `tollgraph-${requestKey}` };
  return { method: 'POST', path, form: formOf(fields), headers };
}

/** Gives the faults that billing or the buyer can mend a name of their own. */
function explain(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  const { code = '', param = '' } = error.fault;
  if (code === 'resource_missing' && param === 'customer') throw new AccountGone();
  throw param.startsWith('discounts') || /^(promotion_code|coupon)_/.test(code) ? refusals.coupon() : error;
}

function stateOf({ id, url = null, status, payment_status: payment }: Session): HostedCheckout {
  if (status === 'complete') return { id, url, status: payment === 'unpaid' ? 'PROCESSING' : 'COMPLETED' };
  return { id, url, status: status === 'expired' ? 'EXPIRED' : 'OPEN' };
}

function accountsAt(counter: Counter): Seller['accounts'] {
  async function kept(customer: ListedObject, at: number): Promise<string> {
    await counter.keep(await fetched(counter.api(), customers, customer, at));
    return customer.id;
  }
  return {
    async create({ customerKey, name, email }, requestKey) {
      const fields = { name, email, metadata: { [counter.customerKeyName]: customerKey } };
      const { body, startedAt } = await counter
        .api()
        .request(post('/customers', fields, requestKey), listedObject);
      return kept(body, startedAt);
    },
    // Stripe's search lags behind its writes, and its lists do not.
    async find(customerKey, { from, to }) {
      const created = formOf({ created: { gte: Math.floor(from / SECOND), lte: Math.ceil(to / SECOND) } });
      let cursor: string | null = null;
      for (let pages = 0; pages < MAX_CUSTOMER_PAGES; pages++) {
        const page = await pageOf(counter.api(), '/customers', cursor, created);
        const found = page.objects.find(
          (each) => metadata.safeParse(each.metadata).data?.[counter.customerKeyName] === customerKey,
        );
        if (found) return kept(found, page.startedAt);
        if ((cursor = page.next) === null) break;
      }
      return null;
    },
  };
}

async function priceOf(counter: Counter, priceId: string): Promise<Price> {
  return (await counter.api().get(`/prices/${segment(priceId)}`, priceSchema)).body;
}

/** A price that is charged by usage refuses any quantity. */
function quantityFor({ recurring }: Price, wanted: number): number | null {
  return recurring?.usage_type === 'metered' ? null : wanted;
}

async function promotionFor(counter: Counter, code: string, accountId: string | null): Promise<string> {
  const schema = listOf(z.object({ id, customer: externalReference.nullish() }));
  const { body } = await counter.api().get('/promotion_codes', schema, { code, active: true, limit: 100 });
  // Several customers can each have a promotion of their own under one code.
  const promotion = body.data.find(({ customer }) => customer == null || customer === accountId);
  if (!promotion) throw refusals.coupon();
  return promotion.id;
}

async function openCheckout(counter: Counter, order: Order): Promise<HostedCheckout> {
  const { accountId, priceId, couponCode, trialDays } = order;
  const price = await priceOf(counter, priceId);
  const quantity = quantityFor(price, order.quantity);
  if (quantity === null && order.quantity !== 1) throw refusals.quantity();
  const owner = { metadata: { [counter.customerKeyName]: order.buyer.customerKey } };
  const fields = {
    ...owner,
    ...(order.isRecurring && price.recurring
      ? {
          mode: 'subscription',
          subscription_data: { ...owner, trial_period_days: trialDays === 0 ? null : trialDays },
        }
      : { mode: 'payment', payment_intent_data: owner }),
    customer: accountId,
    line_items: [{ price: priceId, quantity }],
    discounts: couponCode && [{ promotion_code: await promotionFor(counter, couponCode, accountId) }],
    success_url: order.successUrl,
    cancel_url: order.cancelUrl,
  };
  const request = { ...post('/checkout/sessions', fields, order.requestKey), isRepeatable: true };
  const { body, startedAt } = await counter.api().request(request, sessionSchema).catch(explain);
  await counter.keep(await fetched(counter.api(), sessions, body, startedAt));
  return stateOf(body);
}

async function fetchCheckout(counter: Counter, sessionId: string): Promise<HostedCheckout | null> {
  const api = counter.api();
  const { body, startedAt } = await api.find(`/checkout/sessions/${segment(sessionId)}`, sessionSchema);
  if (!body) return null;
  const { subscription, invoice } = saleSchema.parse(body);
  await counter.keep([
    ...(subscription ? await fetchObject(api, subscriptions, subscription) : []),
    ...(invoice ? await fetchObject(api, invoices, invoice) : []),
    ...(await fetched(api, sessions, body, startedAt)),
  ]);
  return stateOf(body);
}

function itemIn({ items }: Subscription, change: ItemChange): Subscription['items']['data'][0] | undefined {
  return (
    items.data.find(({ price }) => price.id === change.priceId) ??
    items.data.find(({ price }) => change.heldRefs.includes(price.id))
  );
}

function isReached(subscription: Subscription, change: SubscriptionChange): boolean {
  const hasEnded = ['canceled', 'incomplete_expired'].includes(subscription.status);
  if (hasEnded || change.kind === 'END_NOW') return hasEnded && change.kind === 'END_NOW';
  if (change.kind === 'END_WITH_PERIOD') return subscription.cancel_at_period_end === true;
  if (change.kind !== 'ITEM') return !subscription.cancel_at_period_end && subscription.cancel_at == null;
  const item = itemIn(subscription, change);
  return (
    item !== undefined &&
    [null, item.price.id].includes(change.priceId) &&
    [null, item.quantity ?? 1].includes(change.quantity)
  );
}

async function fieldsFor(
  counter: Counter,
  held: Subscription,
  change: SubscriptionChange,
): Promise<JsonObject> {
  if (change.kind === 'END_WITH_PERIOD') return { cancel_at_period_end: true };
  // Stripe's portal may have set a date instead of the flag, and the two can't be sent together.
  if (change.kind !== 'ITEM')
    return held.cancel_at_period_end ? { cancel_at_period_end: false } : { cancel_at: '' };
  const item = itemIn(held, change);
  if (!item) throw refusals.changedMeanwhile();
  const price = change.priceId ?? item.price.id;
  // With no quantity, a new price would start again from 1.
  const quantity = quantityFor(await priceOf(counter, price), change.quantity ?? item.quantity ?? 1);
  if (quantity === null && (change.quantity ?? 1) !== 1) throw refusals.quantity();
  return {
    items: [{ id: item.id, price, quantity }],
    proration_behavior: 'always_invoice',
    payment_behavior: 'error_if_incomplete',
  };
}

function changeSubscription(
  counter: Counter,
  subscriptionId: string,
  change: SubscriptionChange,
  requestKey: string,
): Promise<void> {
  if (change.kind === 'ITEM' && change.waitsForPeriodEnd) throw refusals.laterChange('Stripe');
  const api = counter.api();
  const path = `/subscriptions/${segment(subscriptionId)}`;
  const query = { 'expand[]': subscriptions.expand };
  return bringAbout<Answer<Subscription>>({
    read: () => api.get(path, subscriptionSchema, query),
    isReached: ({ body }) => isReached(body, change),
    async write({ body }) {
      if (isReached(body, { kind: 'END_NOW' })) throw refusals.ended();
      if (change.kind === 'END_NOW')
        return api.request({ method: 'DELETE', path, query }, subscriptionSchema);
      const fields = { ...(await fieldsFor(counter, body, change)), expand: [subscriptions.expand] };
      return api.request(post(path, fields, requestKey), subscriptionSchema);
    },
    keep: async ({ body, startedAt }) => counter.keep(await fetched(api, subscriptions, body, startedAt)),
  });
}

export const stripeSelling: Selling = (counter) => ({
  accounts: accountsAt(counter),
  openCheckout: (order) => openCheckout(counter, order),
  fetchCheckout: (sessionId) => fetchCheckout(counter, sessionId),
  async closeCheckout(sessionId) {
    const request = post(`/checkout/sessions/${segment(sessionId)}/expire`, {});
    const { body, startedAt } = await counter.api().request(request, listedObject);
    await counter.keep(await fetched(counter.api(), sessions, body, startedAt));
  },
  async openPortal(customer, return_url) {
    const request = { ...post('/billing_portal/sessions', { customer, return_url }), isRepeatable: true };
    return (
      await counter
        .api()
        .request(request, z.object({ url: z.string() }))
        .catch(explain)
    ).body.url;
  },
  changeSubscription: (...request) => changeSubscription(counter, ...request),
});
