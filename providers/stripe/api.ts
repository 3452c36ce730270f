import { z } from 'zod';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { SECOND } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import { ApiClient, bearer, type Query, segment } from '../api/client.js';
import {
  fetchEach,
  type FollowUp,
  type ListedObject,
  listedObject,
  type Listing,
  type LookUp,
  type ProviderApi,
} from '../api/listing.js';
import type { Kind } from '../facts/index.js';
import { id } from '../reading.js';
import { externalReference, objectIn, partsOf, time } from './reading.js';
import { keyModeOf } from './settings.js';
import { thinEventSchema, thinPartsOf } from './thin.js';

/** The version that the types of the `stripe` package describe. */
export const API_VERSION = '2026-12-16.endive';
const PAGE_SIZE = 100;
/** Well above the 250 items that an invoice may have. */
const MAX_LINES = 2000;

const listSchema = z.object({ data: z.array(listedObject), has_more: z.boolean() });

interface Resource {
  name: string;
  kind: Kind;
  path: string;
  /** The start of its event types. */
  family: string;
  query?: Query;
  /** A field that Stripe leaves out unless it is asked for. */
  expand?: string;
  isOptional?: boolean;
  /** Fetches what the object still lacks. */
  complete?(api: ApiClient, object: ListedObject): Promise<JsonObject>;
  /** The actions that tell something which the object does not. */
  telling?: readonly string[];
}

function event(type: string, object: JsonObject, at: Instant): JsonObject {
  return { object: 'event', type, api_version: API_VERSION, created: at / SECOND, data: { object } };
}

export async function pageOf(
  api: ApiClient,
  path: string,
  cursor: string | null,
  query?: Query,
): Promise<{ objects: ListedObject[]; startedAt: Instant; next: string | null }> {
  const { body, startedAt } = await api.get(path, listSchema, {
    ...query,
    limit: PAGE_SIZE,
    starting_after: cursor,
  });
  return {
    objects: body.data,
    startedAt,
    next: body.has_more ? (body.data.at(-1)?.id ?? cursor ?? '') : null,
  };
}

function hasMoreLines({ lines }: JsonObject): boolean {
  return isJsonObject(lines) && lines.has_more === true;
}

function hasBareDiscounts({ discount, discounts }: JsonObject): boolean {
  return !discount && Array.isArray(discounts) && discounts.some((each) => typeof each === 'string');
}

async function allOf(api: ApiClient, path: string): Promise<JsonObject> {
  const data: JsonObject[] = [];
  let cursor: string | null = null;
  do {
    const page = await pageOf(api, path, cursor);
    data.push(...page.objects);
    cursor = page.objects.length > 0 ? page.next : null;
  } while (cursor !== null && data.length < MAX_LINES);
  return { object: 'list', data, has_more: false };
}

/** An invoice or a credit note holds only its first few lines. */
function withAllLines(path: string): Resource['complete'] {
  return async (api, document) =>
    hasMoreLines(document)
      ? { ...document, lines: await allOf(api, `${path}/${segment(document.id)}/lines`) }
      : document;
}

function isOneTimeSale({ mode, status, payment_status: payment }: JsonObject): boolean {
  return mode === 'payment' && status === 'complete' && payment !== 'unpaid';
}

/** Only its lines say what a session has sold. */
async function withLineItems(api: ApiClient, session: ListedObject): Promise<JsonObject> {
  if (!isOneTimeSale(session)) return session;
  return { ...session, line_items: await allOf(api, `/checkout/sessions/${segment(session.id)}/line_items`) };
}

/** The unpaid invoice says best since when a subscription has been past due. */
async function withLateInvoice(api: ApiClient, subscription: ListedObject): Promise<JsonObject> {
  const { status, latest_invoice: invoiceId } = subscription;
  if (status !== 'past_due' || typeof invoiceId !== 'string') return subscription;
  const { body } = await api.find(`/invoices/${segment(invoiceId)}`, listedObject);
  return { ...subscription, latest_invoice: body ?? invoiceId };
}

export async function fetched(
  api: ApiClient,
  resource: Resource,
  object: ListedObject,
  at: Instant,
): Promise<JsonObject[]> {
  return [event(`${resource.family}.fetched`, (await resource.complete?.(api, object)) ?? object, at)];
}

export async function fetchObject(
  api: ApiClient,
  resource: Resource,
  objectId: string,
): Promise<JsonObject[]> {
  const { body, startedAt } = await api.find(`${resource.path}/${segment(objectId)}`, listedObject, {
    'expand[]': resource.expand,
  });
  // A deleted customer still answers, as a stub.
  if (!body || body.deleted === true)
    return [event(`${resource.family}.missing`, { id: objectId }, startedAt)];
  return fetched(api, resource, body, startedAt);
}

function listed(resource: Resource): Listing {
  const { name, kind, path, expand, isOptional } = resource;
  const query = { ...resource.query, 'expand[]': expand && `data.${expand}` };
  return {
    name,
    kind,
    isOptional,
    async page(api, cursor) {
      const { objects, startedAt, next } = await pageOf(api, path, cursor, query);
      return {
        payloads: await fetchEach(objects, (object) => fetched(api, resource, object, startedAt)),
        next,
      };
    },
  };
}

function deletable(resource: Resource): Listing {
  return { ...listed(resource), fetchOne: (api, known) => fetchObject(api, resource, known.id) };
}

/** Only such a key may ask for test clocks. */
class TestModeClient extends ApiClient {}

/** Stripe's lists leave out what is on a test clock, unless they are asked for that clock. */
function onTestClocks(...resources: Resource[]): Listing {
  async function everyPage(
    api: ApiClient,
    listing: Listing,
    lookUp: LookUp,
    cursor: string | null = null,
  ): Promise<JsonObject[]> {
    const page = await listing.page?.(api, cursor, lookUp);
    if (!page?.next) return page?.payloads ?? [];
    return [...page.payloads, ...(await everyPage(api, listing, lookUp, page.next))];
  }
  return {
    name: 'test clocks',
    kind: 'account',
    childKind: 'subscription',
    isOptional: true,
    async page(api, cursor, lookUp) {
      if (!(api instanceof TestModeClient)) return { payloads: [], next: null };
      const { objects, next } = await pageOf(api, '/test_helpers/test_clocks', cursor);
      const listings = objects.flatMap((clock) =>
        resources.map((each) => listed({ ...each, query: { ...each.query, test_clock: clock.id } })),
      );
      return { payloads: await fetchEach(listings, (listing) => everyPage(api, listing, lookUp)), next };
    },
  };
}

function idIn(payload: JsonObject, { family }: Resource): string | null {
  return partsOf(payload).family === family ? (id.safeParse(objectIn(payload).id).data ?? null) : null;
}

function whenTied(resource: Resource): FollowUp {
  return {
    name: resource.family,
    wantedBy: (payload) => idIn(payload, resource),
    onlyIfTied: { kind: resource.kind, secondOf: ({ created }) => time.safeParse(created).data ?? 0 },
    fetch: (api, objectId) => fetchObject(api, resource, objectId),
  };
}

function when(name: string, resource: Resource, isWanted: (object: JsonObject) => boolean): FollowUp {
  return {
    name,
    wantedBy: (payload) => (isWanted(objectIn(payload)) ? idIn(payload, resource) : null),
    fetch: (api, objectId) => fetchObject(api, resource, objectId),
  };
}

/** The fetched copy is read as the event would have been. Those that tell nothing more share one fetch. */
function whenThin(resource: Resource): FollowUp[] {
  const { family, telling = [] } = resource;
  return ['updated', ...telling].map((action) => ({
    name: `thin.${family}.${action}`,
    wantedBy(payload) {
      const parts = thinPartsOf(payload);
      if (parts?.family !== family || (telling.includes(parts.action) ? parts.action : 'updated') !== action)
        return null;
      return thinEventSchema.safeParse(payload).data?.related_object.id ?? null;
    },
    fetch: async (api, objectId) =>
      (await fetchObject(api, resource, objectId)).map((payload) => ({ ...payload, prompted_by: action })),
  }));
}

function resource(
  name: string,
  kind: Kind,
  path: string,
  family: string,
  more?: Partial<Resource>,
): Resource {
  return { name, kind, path, family, ...more };
}

export const customers = resource('customers', 'account', '/customers', 'customer', { expand: 'tax_ids' });
const products = resource('products', 'plan', '/products', 'product');
const prices = resource('prices', 'price', '/prices', 'price', { expand: 'tiers' });
export const invoices = resource('invoices', 'invoice', '/invoices', 'invoice', {
  expand: 'payments',
  complete: withAllLines('/invoices'),
  telling: ['sent', 'payment_failed', 'payment_action_required'],
});
export const subscriptions = resource(
  'subscriptions',
  'subscription',
  '/subscriptions',
  'customer.subscription',
  {
    expand: 'discounts.source.coupon',
    // Without this, the list hides canceled subscriptions.
    query: { status: 'all' },
    complete: withLateInvoice,
    telling: ['trial_will_end'],
  },
);
const invoicePayments = resource('invoice payments', 'payment', '/invoice_payments', 'invoice_payment');
const charges = resource('charges', 'payment', '/charges', 'charge');
const disputes = resource('disputes', 'payment', '/disputes', 'charge.dispute');
const refunds = resource('refunds', 'refund', '/refunds', 'refund');
const creditNotes = resource('credit notes', 'creditNote', '/credit_notes', 'credit_note', {
  complete: withAllLines('/credit_notes'),
});
export const sessions = resource('checkout sessions', 'checkout', '/checkout/sessions', 'checkout.session', {
  complete: withLineItems,
  telling: ['async_payment_failed'],
});

const CHANGING = [customers, products, prices, subscriptions, invoices];
const OPTIONAL = [charges, disputes, refunds, creditNotes, sessions];

export const stripeApi: ProviderApi = {
  connect: ({ key, ...options }) =>
    new (keyModeOf(key) === 'test' ? TestModeClient : ApiClient)(
      options,
      bearer(key, { 'stripe-version': API_VERSION }),
    ),
  listings: [
    deletable(customers),
    deletable(products),
    deletable(prices),
    listed({ ...prices, name: 'archived prices', query: { active: false } }),
    deletable(subscriptions),
    deletable(invoices),
    ...OPTIONAL.map((each) => listed({ ...each, isOptional: true })),
    onTestClocks(customers, subscriptions),
  ],
  followUps: [
    ...CHANGING.map(whenTied),
    when('invoice-lines', invoices, hasMoreLines),
    when('credit-note-lines', creditNotes, hasMoreLines),
    when('subscription-discounts', subscriptions, hasBareDiscounts),
    when('checkout-lines', sessions, isOneTimeSale),
    {
      name: 'tax-ids',
      wantedBy: (payload) =>
        partsOf(payload).family === 'customer.tax_id'
          ? (externalReference.safeParse(objectIn(payload).customer).data ?? null)
          : null,
      fetch: (api, customerId) => fetchObject(api, customers, customerId),
    },
    ...[...CHANGING, ...OPTIONAL, invoicePayments].flatMap(whenThin),
  ],
};
