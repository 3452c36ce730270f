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
  type ProviderApi,
} from '../api/listing.js';
import type { Kind } from '../facts/index.js';
import { id } from '../reading.js';
import { objectIn, partsOf, time } from './reading.js';

const API_VERSION = '2025-03-31.basil';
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
}

function event(type: string, object: JsonObject, at: Instant): JsonObject {
  return { object: 'event', type, api_version: API_VERSION, created: at / SECOND, data: { object } };
}

async function pageOf(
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

/** An invoice holds only its first few lines. */
async function withAllLines(api: ApiClient, invoice: ListedObject): Promise<JsonObject> {
  const data: JsonObject[] = [];
  let cursor: string | null = null;
  do {
    const page = await pageOf(api, `/invoices/${segment(invoice.id)}/lines`, cursor);
    data.push(...page.objects);
    cursor = page.objects.length > 0 ? page.next : null;
  } while (cursor !== null && data.length < MAX_LINES);
  return { ...invoice, lines: { object: 'list', data, has_more: false } };
}

async function fetched(
  api: ApiClient,
  { family }: Resource,
  object: ListedObject,
  at: Instant,
): Promise<JsonObject[]> {
  const whole = family === 'invoice' && hasMoreLines(object) ? await withAllLines(api, object) : object;
  return [event(`${family}.fetched`, whole, at)];
}

async function fetchObject(api: ApiClient, resource: Resource, objectId: string): Promise<JsonObject[]> {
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

const customers: Resource = { name: 'customers', kind: 'account', path: '/customers', family: 'customer' };
const products: Resource = { name: 'products', kind: 'plan', path: '/products', family: 'product' };
const prices: Resource = { name: 'prices', kind: 'price', path: '/prices', family: 'price', expand: 'tiers' };
const invoices: Resource = {
  name: 'invoices',
  kind: 'invoice',
  path: '/invoices',
  family: 'invoice',
  expand: 'payments',
};
const subscriptions: Resource = {
  name: 'subscriptions',
  kind: 'subscription',
  path: '/subscriptions',
  family: 'customer.subscription',
  expand: 'discounts',
  // Without this, the list hides canceled subscriptions.
  query: { status: 'all' },
};

function optional(name: string, kind: Kind, path: string, family: string): Listing {
  return listed({ name, kind, path, family, isOptional: true });
}

export const stripeApi: ProviderApi = {
  connect: ({ url, key, signal }) =>
    new ApiClient({ url, signal }, bearer(key, { 'stripe-version': API_VERSION })),
  listings: [
    deletable(customers),
    deletable(products),
    deletable(prices),
    listed({ ...prices, name: 'archived prices', query: { active: false } }),
    deletable(subscriptions),
    deletable(invoices),
    optional('charges', 'payment', '/charges', 'charge'),
    optional('refunds', 'refund', '/refunds', 'refund'),
    optional('credit notes', 'creditNote', '/credit_notes', 'credit_note'),
    optional('checkout sessions', 'checkout', '/checkout/sessions', 'checkout.session'),
  ],
  followUps: [
    ...[customers, products, prices, subscriptions, invoices].map(whenTied),
    {
      name: 'invoice-lines',
      wantedBy: (payload) => (hasMoreLines(objectIn(payload)) ? idIn(payload, invoices) : null),
      fetch: (api, invoiceId) => fetchObject(api, invoices, invoiceId),
    },
    {
      name: 'subscription-discounts',
      wantedBy: (payload) => (hasBareDiscounts(objectIn(payload)) ? idIn(payload, subscriptions) : null),
      fetch: (api, subscriptionId) => fetchObject(api, subscriptions, subscriptionId),
    },
  ],
};
