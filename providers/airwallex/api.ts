import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';
import { type Answer, type ApiClient, ApiError, type Query, segment } from '../api/client.js';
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
import { airwallexId, familyOf, resourceIn, time } from './reading.js';
import { connect } from './sign-in.js';

const PAGE_SIZE = 100;
const MAX_CHILD_PAGES = 20;

const listSchema = z.object({
  items: z.array(listedObject),
  has_more: z.boolean().nullish(),
  page_after: z.string().nullish(),
});

/** Fetches what belongs to one object, such as a subscription's items. */
type Children = (api: ApiClient, parent: ListedObject, lookUp: LookUp) => Promise<JsonObject[]>;

interface Resource {
  name: string;
  kind: Kind;
  path: string;
  /** The start of its event names. */
  family: string;
  isOptional?: boolean;
  children?: Children;
}

interface Listed {
  objects: ListedObject[];
  startedAt: Instant;
  next: string | null;
}

export function event(name: string, data: JsonObject, at: Instant): JsonObject {
  return { name, created_at: formatInstant(at), data };
}

/** Older versions of the API have the same paths without `/billing`. */
async function find<Body>(
  api: ApiClient,
  path: string,
  schema: z.ZodType<Body>,
  query?: Query,
): Promise<Answer<Body | null>> {
  const answer = await api.find(`/billing${path}`, schema, query);
  return answer.body === null ? api.find(path, schema, query) : answer;
}

/** Newer versions give a token for the next page, and older ones number their pages. The cursor is either query. */
async function pageOf(
  api: ApiClient,
  path: string,
  cursor: string | null,
  query?: Query,
): Promise<Listed | null> {
  const place = Object.fromEntries(new URLSearchParams(cursor ?? ''));
  const { body, startedAt } = await find(api, path, listSchema, { ...query, ...place, page_size: PAGE_SIZE });
  if (!body) return null;
  const isLast = body.items.length === 0 || !(body.has_more ?? body.page_after);
  const next = new URLSearchParams(
    body.page_after ? { page: body.page_after } : { page_num: String(Number(place.page_num ?? 0) + 1) },
  );
  return { objects: body.items, startedAt, next: isLast ? null : next.toString() };
}

/** Null where the account's version of the API has no such list. */
export async function wholeList(api: ApiClient, path: string, query?: Query): Promise<Listed | null> {
  const list = await pageOf(api, path, null, query);
  for (let pages = 1; list?.next; pages++) {
    const page = pages < MAX_CHILD_PAGES ? await pageOf(api, path, list.next, query) : null;
    if (!page) throw new ApiError(`GET ${path} could not be read to its end.`, 422);
    list.objects.push(...page.objects);
    list.next = page.next;
  }
  return list;
}

export async function itemsOf(api: ApiClient, subscriptionId: string): Promise<JsonObject[]> {
  const list = await wholeList(api, `/subscriptions/${segment(subscriptionId)}/items`);
  return list
    ? [event('subscription_items.fetched', { id: subscriptionId, items: list.objects }, list.startedAt)]
    : [];
}

export async function linesOf(api: ApiClient, invoiceId: string): Promise<JsonObject[]> {
  const path = `/invoices/${segment(invoiceId)}`;
  const list = (await wholeList(api, `${path}/line_items`)) ?? (await wholeList(api, `${path}/items`));
  return list ? [event('invoice_lines.fetched', { id: invoiceId, items: list.objects }, list.startedAt)] : [];
}

const subscriptionChildren: Children = async (api, subscription, lookUp) => {
  const heldId = airwallexId(subscription.id);
  const isOver = (await lookUp('subscription', heldId))?.status === 'ENDED';
  return isOver && (await lookUp('subscriptionItemList', heldId)) ? [] : itemsOf(api, subscription.id);
};

const invoiceChildren: Children = async (api, invoice, lookUp) => {
  const held = await lookUp('invoice', airwallexId(invoice.id));
  const lines = held?.lines && held.status !== 'DRAFT' ? [] : await linesOf(api, invoice.id);
  // Transactions are listed for one invoice at a time. A key may lack the permission to read them.
  const transactions = await wholeList(api, '/billing_transactions', { invoice_id: invoice.id }).catch(
    (error: unknown) => {
      if (error instanceof ApiError && error.status === 403) return null;
      throw error;
    },
  );
  const payments = transactions?.objects.map((one) =>
    event('billing_transaction.fetched', one, transactions.startedAt),
  );
  return [...lines, ...(payments ?? [])];
};

async function fetchObject(
  api: ApiClient,
  { path, family }: Resource,
  objectId: string,
): Promise<JsonObject[]> {
  const { body, startedAt } = await find(api, `${path}/${segment(objectId)}`, listedObject);
  return [
    body
      ? event(`${family}.fetched`, body, startedAt)
      : event(`${family}.missing`, { id: objectId }, startedAt),
  ];
}

function listed(resource: Resource): Listing {
  const { name, kind, path, family, isOptional, children } = resource;
  return {
    name,
    kind,
    isOptional,
    async page(api, cursor, lookUp) {
      const page = await pageOf(api, path, cursor);
      if (!page) throw new ApiError(`GET /billing${path} answered 404.`, 404);
      const payloads = await fetchEach(page.objects, async (object) => {
        // Children come first, so that a subscription is never seen without its plan.
        const own = (await children?.(api, object, lookUp)) ?? [];
        return [...own, event(`${family}.fetched`, object, page.startedAt)];
      });
      return { payloads, next: page.next };
    },
  };
}

function deletable(resource: Resource): Listing {
  return { ...listed(resource), fetchOne: (api, known) => fetchObject(api, resource, known.id) };
}

function idIn(family: string, field = 'id'): FollowUp['wantedBy'] {
  return (payload) =>
    familyOf(payload) === family ? (id.safeParse(resourceIn(payload)[field]).data ?? null) : null;
}

function optional(name: string, kind: Kind, family: string): Resource {
  return { name, kind, path: `/${family}s`, family, isOptional: true };
}

const customers = optional('customers', 'account', 'billing_customer');
const subscriptions: Resource = {
  ...optional('subscriptions', 'subscription', 'subscription'),
  isOptional: false,
  children: subscriptionChildren,
};

export const airwallexApi: ProviderApi = {
  connect,
  listings: [
    listed(customers),
    listed(optional('products', 'plan', 'product')),
    listed(optional('prices', 'price', 'price')),
    deletable(subscriptions),
    deletable({
      ...optional('invoices', 'invoice', 'invoice'),
      isOptional: false,
      children: invoiceChildren,
    }),
    deletable(optional('credit notes', 'creditNote', 'credit_note')),
    listed(optional('checkouts', 'checkout', 'billing_checkout')),
  ],
  followUps: [
    { name: 'items', wantedBy: idIn('subscription'), fetch: itemsOf },
    { name: 'lines', wantedBy: idIn('invoice'), fetch: linesOf },
    // Customers have no events, and their metadata may hold the customer key.
    {
      name: 'customer',
      wantedBy: (payload) =>
        idIn('subscription', 'billing_customer_id')(payload) ??
        idIn('invoice', 'billing_customer_id')(payload),
      fetch: (api, customerId) => fetchObject(api, customers, customerId),
    },
    {
      name: 'subscription',
      wantedBy: idIn('subscription'),
      onlyIfTied: {
        kind: 'subscription',
        secondOf: (payload) => time.safeParse(payload.created_at).data ?? 0,
      },
      fetch: (api, subscriptionId) => fetchObject(api, subscriptions, subscriptionId),
    },
  ],
};
