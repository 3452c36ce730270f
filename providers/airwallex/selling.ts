import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import {
  AccountGone,
  type HostedCheckout,
  type ItemChange,
  type Order,
  type Seller,
  SellerRefusal,
  type SubscriptionChange,
} from '../../platform/runtime/sellers.js';
import { DAY } from '../../platform/time/duration.js';
import { formatInstant } from '../../platform/time/instant.js';
import { type Answer, ApiError, segment } from '../api/client.js';
import { listedObject } from '../api/listing.js';
import { bringAbout, type Counter, refusals, type Selling } from '../api/selling.js';
import { count, flag, id, metadata, text } from '../reading.js';
import { event, itemsOf, linesOf, wholeList } from './api.js';
import { recurringSchema } from './catalog.js';
import { airwallexSettings } from './settings.js';

const checkoutSchema = z.looseObject({
  id,
  url: text,
  status: z.string(),
  subscription_id: text,
  invoice_id: text,
});
const subscriptionSchema = z.looseObject({ id, status: z.string(), cancel_at_period_end: flag });
const priceSchema = z.object({ id, pricing_model: text, recurring: recurringSchema });
const itemSchema = z.object({ id, quantity: count, price: priceSchema.nullish() });

type Price = z.infer<typeof priceSchema>;
type Item = z.infer<typeof itemSchema>;

/** A subscription names no product, so its items are fetched with it. */
interface Held extends Answer<z.infer<typeof subscriptionSchema>> {
  items: Item[];
  itemPayloads: JsonObject[];
}

const STATUSES = new Map<string, HostedCheckout['status']>([
  ['ACTIVE', 'OPEN'],
  ['EXPIRED', 'EXPIRED'],
  ['CANCELLED', 'CANCELED'],
]);

async function post<Body>(
  counter: Counter,
  path: string,
  json: JsonObject,
  schema: z.ZodType<Body>,
): Promise<Answer<Body>> {
  try {
    return await counter.api().request({ method: 'POST', path: `/billing${path}`, json }, schema);
  } catch (error) {
    if (!(error instanceof ApiError) || error.fault.code !== 'duplicate_request_id') throw error;
    // A repeat is refused, with no word on how the first one went.
    throw new ApiError(`POST /billing${path} was sent before, and its outcome is not known.`);
  }
}

function explain(error: unknown): never {
  const { param = '' } = error instanceof ApiError ? error.fault : {};
  if (param === 'billing_customer_id') throw new AccountGone();
  throw /^discounts|coupon/.test(param) ? refusals.coupon() : error;
}

function accountsAt(counter: Counter): Seller['accounts'] {
  return {
    async create({ customerKey, name, email }, request_id) {
      const owner = { [counter.customerKeyName]: customerKey };
      const json = { request_id, name: name ?? undefined, email: email ?? undefined, metadata: owner };
      const { body, startedAt } = await post(counter, '/billing_customers/create', json, listedObject);
      await counter.keep([event('billing_customer.fetched', body, startedAt)]);
      return body.id;
    },
    async find(customerKey, { from, to }) {
      const query = { from_created_at: formatInstant(from), to_created_at: formatInstant(to) };
      const list = await wholeList(counter.api(), '/billing_customers', query);
      const found = list?.objects.find(
        (each) => metadata.safeParse(each.metadata).data?.[counter.customerKeyName] === customerKey,
      );
      if (!list || !found) return null;
      await counter.keep([event('billing_customer.fetched', found, list.startedAt)]);
      return found.id;
    },
  };
}

async function priceOf(counter: Counter, priceId: string): Promise<Price> {
  return (await counter.api().get(`/billing/prices/${segment(priceId)}`, priceSchema)).body;
}

/** A flat price takes any quantity and is charged once, so the others would be packs or seats for nothing. */
function quantityFor(price: Price, wanted: number | null, held = 1): number {
  if (price.pricing_model !== 'FLAT') return wanted ?? held;
  if ((wanted ?? 1) !== 1) throw refusals.quantity();
  return 1;
}

async function openCheckout(counter: Counter, order: Order): Promise<HostedCheckout> {
  const { legalEntityId, paymentAccountId } = counter.settings.read(airwallexSettings);
  const owner = { metadata: { [counter.customerKeyName]: order.buyer.customerKey } };
  const price = await priceOf(counter, order.priceId);
  const trial_ends_at = order.trialDays ? formatInstant(Date.now() + order.trialDays * DAY) : undefined;
  const json = {
    ...owner,
    ...(order.isRecurring && price.recurring
      ? { mode: 'SUBSCRIPTION', subscription_data: { ...owner, trial_ends_at } }
      : { mode: 'PAYMENT', invoice_data: owner }),
    request_id: order.requestKey,
    billing_customer_id: order.accountId,
    line_items: [{ price_id: order.priceId, quantity: quantityFor(price, order.quantity) }],
    // A coupon here has no code apart from its id.
    ...(order.couponCode !== null && { discounts: [{ type: 'COUPON', coupon: { id: order.couponCode } }] }),
    success_url: order.successUrl,
    back_url: order.cancelUrl ?? undefined,
    legal_entity_id: legalEntityId,
    linked_payment_account_id: paymentAccountId,
  };
  const { body, startedAt } = await post(counter, '/billing_checkouts/create', json, checkoutSchema).catch(
    explain,
  );
  await counter.keep([event('billing_checkout.fetched', body, startedAt)]);
  return { id: body.id, url: body.url ?? null, status: 'OPEN' };
}

async function withItems(counter: Counter, answer: Answer<Held['body']>): Promise<Held> {
  const itemPayloads = await itemsOf(counter.api(), answer.body.id);
  const list = z.object({ data: z.object({ items: z.array(itemSchema) }) }).safeParse(itemPayloads[0]);
  return { ...answer, itemPayloads, items: list.data?.data.items ?? [] };
}

async function readSubscription(counter: Counter, subscriptionId: string): Promise<Held> {
  const path = `/billing/subscriptions/${segment(subscriptionId)}`;
  return withItems(counter, await counter.api().get(path, subscriptionSchema));
}

/** The items come first, so that a subscription is never seen without its plan. */
function payloadsOf({ itemPayloads, body, startedAt }: Held): JsonObject[] {
  return [...itemPayloads, event('subscription.fetched', body, startedAt)];
}

async function fetchCheckout(counter: Counter, checkoutId: string): Promise<HostedCheckout | null> {
  const api = counter.api();
  const { body, startedAt } = await api.find(
    `/billing/billing_checkouts/${segment(checkoutId)}`,
    checkoutSchema,
  );
  if (!body) return null;
  const subscription = body.subscription_id ? await readSubscription(counter, body.subscription_id) : null;
  const invoice = body.invoice_id
    ? await api.get(`/billing/invoices/${segment(body.invoice_id)}`, listedObject)
    : null;
  await counter.keep([
    ...(subscription ? payloadsOf(subscription) : []),
    ...(invoice ? await linesOf(api, invoice.body.id) : []),
    ...(invoice ? [event('invoice.fetched', invoice.body, invoice.startedAt)] : []),
    event('billing_checkout.fetched', body, startedAt),
  ]);
  const isDelivered = subscription
    ? subscription.body.status !== 'PENDING'
    : invoice?.body.payment_status === 'PAID';
  const status = STATUSES.get(body.status) ?? (isDelivered ? 'COMPLETED' : 'PROCESSING');
  return { id: body.id, url: body.url ?? null, status };
}

function itemIn({ items }: Held, change: ItemChange): Item | undefined {
  return (
    items.find(({ price }) => price?.id === change.priceId) ??
    items.find(({ price }) => price && change.heldRefs.includes(price.id))
  );
}

function isReached(held: Held, change: SubscriptionChange): boolean {
  const hasEnded = held.body.status === 'CANCELLED';
  if (hasEnded || change.kind === 'END_NOW') return hasEnded && change.kind === 'END_NOW';
  if (change.kind !== 'ITEM')
    return Boolean(held.body.cancel_at_period_end) === (change.kind === 'END_WITH_PERIOD');
  const item = itemIn(held, change);
  return (
    item !== undefined &&
    [null, item.price?.id].includes(change.priceId) &&
    [null, item.quantity ?? 1].includes(change.quantity)
  );
}

async function fieldsFor(counter: Counter, held: Held, change: SubscriptionChange): Promise<JsonObject> {
  // Any other proration would refund money.
  if (change.kind === 'END_NOW') return { proration_behavior: 'NONE' };
  if (change.kind !== 'ITEM') return { cancel_at_period_end: change.kind === 'END_WITH_PERIOD' };
  const item = itemIn(held, change);
  if (!item?.price) throw refusals.changedMeanwhile();
  const price = change.priceId === null ? item.price : await priceOf(counter, change.priceId);
  const quantity = quantityFor(price, change.quantity, item.quantity ?? 1);
  const keepsCycle = price.recurring === item.price.recurring;
  return {
    // An item's price can't be edited, so another item takes its place.
    items:
      price.id === item.price.id
        ? [{ id: item.id, quantity }]
        : [
            { id: item.id, deleted: true },
            { price_id: price.id, quantity },
          ],
    default_proration_mode: 'PRORATED',
    billing_action: keepsCycle ? 'IMMEDIATE_CHARGE_AND_KEEP_CYCLE' : 'IMMEDIATE_CHARGE_AND_RESET_CYCLE',
  };
}

function changeSubscription(
  counter: Counter,
  subscriptionId: string,
  change: SubscriptionChange,
  request_id: string,
): Promise<void> {
  if (change.kind === 'ITEM' && change.waitsForPeriodEnd) throw refusals.laterChange('Airwallex');
  const path = `/subscriptions/${segment(subscriptionId)}/${change.kind === 'END_NOW' ? 'cancel' : 'update'}`;
  return bringAbout<Held>({
    read: () => readSubscription(counter, subscriptionId),
    isReached: (held) => isReached(held, change),
    async write(held) {
      if (held.body.status === 'CANCELLED') throw refusals.ended();
      const json = { request_id, ...(await fieldsFor(counter, held, change)) };
      return withItems(counter, await post(counter, path, json, subscriptionSchema));
    },
    keep: (held) => counter.keep(payloadsOf(held)),
  });
}

export const airwallexSelling: Selling = (counter) => ({
  ...(!counter.settings.has(airwallexSettings.clientId) && {
    missingSetting: airwallexSettings.clientId.variable,
  }),
  accounts: accountsAt(counter),
  openCheckout: (order) => openCheckout(counter, order),
  fetchCheckout: (checkoutId) => fetchCheckout(counter, checkoutId),
  async closeCheckout(checkoutId) {
    const { body, startedAt } = await post(
      counter,
      `/billing_checkouts/${segment(checkoutId)}/cancel`,
      {},
      listedObject,
    );
    await counter.keep([event('billing_checkout.fetched', body, startedAt)]);
  },
  openPortal: () =>
    Promise.reject(new SellerRefusal('NOT_SUPPORTED', 'Airwallex has no portal for customers.')),
  changeSubscription: (...request) => changeSubscription(counter, ...request),
});
