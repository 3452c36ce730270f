import { z } from 'zod';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { Instant } from '../../platform/time/instant.js';
import { ApiClient, bearer, type Query, segment } from '../api/client.js';
import {
  anyObject,
  fetchEach,
  type Known,
  type ListedObject,
  listedObject,
  type Listing,
  type LookUp,
  type ProviderApi,
} from '../api/listing.js';
import type { Kind } from '../facts/index.js';
import { read } from '../reading.js';

const API_VERSION = '2026-05-12';
const PAGE_SIZE = 200;

/** Users come as a bare array, with no count. */
const listSchema = z.preprocess(
  (body) => (Array.isArray(body) ? { data: body } : body),
  z.object({ data: z.array(listedObject), total_count: z.number().nullish() }),
);

function event(type: string, data: JsonObject, timestamp: Instant): JsonObject {
  return { object: 'event', type, timestamp, data };
}

function deletion(family: string, id: string, timestamp: Instant, rest: JsonObject = {}): JsonObject {
  return event(`${family}.deleted`, { id, deleted: true, ...rest }, timestamp);
}

/** A cursor is an offset. For users it is the last one's id, since Clerk times out on a large offset. */
async function pageOf(
  api: ApiClient,
  path: string,
  cursor: string | null,
  query: Query = {},
): Promise<{ objects: ListedObject[]; startedAt: Instant; next: string | null }> {
  const offset = Number(cursor ?? 0);
  const place: Query = cursor !== null && Number.isNaN(offset) ? { starting_after: cursor } : { offset };
  const { body, startedAt } = await api.get(path, listSchema, { ...query, ...place, limit: PAGE_SIZE });
  const [last, end] = [body.data.at(-1), offset + body.data.length];
  const isLast = !last || end >= (body.total_count ?? Infinity);
  return { objects: body.data, startedAt, next: isLast ? null : path === '/users' ? last.id : String(end) };
}

/** Oldest first, so that what is made during a run does not shift the pages. */
const OLDEST_FIRST = { order_by: '+created_at' };

/** Billing's lists heed `limit` and `offset` only with this. */
const PAGINATED = { paginated: 'true' };

function listed(name: string, kind: Kind, path: string, type: string, query?: Query): Listing {
  return {
    name,
    kind,
    isOptional: true,
    async page(api, cursor) {
      const { objects, startedAt, next } = await pageOf(api, path, cursor, query);
      return { payloads: objects.map((object) => event(type, object, startedAt)), next };
    },
  };
}

function deletable(name: string, kind: Kind, path: string, family: string, query?: Query): Listing {
  return {
    ...listed(name, kind, path, `${family}.updated`, query),
    async fetchOne(api, { id }) {
      const { body, startedAt } = await api.find(`${path}/${segment(id)}`, anyObject);
      return [body ? event(`${family}.updated`, body, startedAt) : deletion(family, id, startedAt)];
    },
  };
}

/** For objects that have no address of their own: only a list that fits on one page proves an absence. */
async function fetchFromOrganization(
  api: ApiClient,
  { id, data }: Known,
  { family, list, query, tombstone }: { family: string; list: string; query?: Query; tombstone?: JsonObject },
): Promise<JsonObject[]> {
  if (typeof data.organizationId !== 'string') return [];
  const path = `/organizations/${segment(data.organizationId)}/${list}`;
  const { body, startedAt } = await api.find(path, listSchema, { ...query, limit: PAGE_SIZE });
  const found = body?.data.find((object) => object.id === id);
  if (found) return [event(`${family}.updated`, found, startedAt)];
  const isWhole = !body || body.data.length >= (body.total_count ?? Infinity);
  return isWhole ? [deletion(family, id, startedAt, tombstone)] : [];
}

const memberships: Listing = {
  ...listed('memberships', 'membership', '/organization_memberships', 'organizationMembership.updated'),
  fetchOne(api, known) {
    const { organizationId, userId } = known.data;
    return fetchFromOrganization(api, known, {
      family: 'organizationMembership',
      list: 'memberships',
      query: { user_id: String(userId) },
      tombstone: { organization: { id: organizationId }, public_user_data: { user_id: userId } },
    });
  },
};

const domains: Listing = {
  ...listed('domains', 'domain', '/organization_domains', 'organizationDomain.updated'),
  fetchOne: (api, known) =>
    fetchFromOrganization(api, known, { family: 'organizationDomain', list: 'domains' }),
};

/** Sessions can't be listed, so those that the mirror takes for live are asked about one by one. */
const sessions: Listing = {
  name: 'sessions',
  kind: 'session',
  covers: ({ data: { status, expiresAt } }) =>
    (status === 'ACTIVE' || status === 'PENDING') && Number(expiresAt ?? Infinity) > Date.now(),
  async fetchOne(api, { id }) {
    const { body, startedAt } = await api.find(`/sessions/${segment(id)}`, anyObject);
    return body ? [event('session.fetched', body, startedAt)] : [];
  },
};

type OwnerList = 'users' | 'organizations';

/** The API leaves out the payer, and names the items differently. */
async function subscriptionOf(
  api: ApiClient,
  list: OwnerList,
  owner: ListedObject,
): Promise<{ subscription: JsonObject | null; startedAt: Instant }> {
  const { body, startedAt } = await api.find(`/${list}/${segment(owner.id)}/billing/subscription`, anyObject);
  if (!body) return { subscription: null, startedAt };
  const { subscription_items: items, ...rest } = body;
  const party =
    list === 'users'
      ? { user_id: owner.id, first_name: owner.first_name, last_name: owner.last_name }
      : { organization_id: owner.id, organization_name: owner.name };
  return { subscription: { ...rest, items, payer: { id: body.payer_id, ...party } }, startedAt };
}

function subscriptionsOf(list: OwnerList, name: string): Listing {
  return {
    name,
    kind: 'subscription',
    childKind: 'subscriptionItem',
    isOptional: true,
    async page(api, cursor) {
      const { objects, next } = await pageOf(api, `/${list}`, cursor, OLDEST_FIRST);
      const payloads = await fetchEach(objects, async (owner) => {
        const { subscription, startedAt } = await subscriptionOf(api, list, owner);
        return subscription ? [event('subscription.fetched', subscription, startedAt)] : [];
      });
      return { payloads, next };
    },
  };
}

async function ownerOf(subscriptionId: unknown, lookUp: LookUp): Promise<string | null> {
  const accountId = (await lookUp('subscription', String(subscriptionId)))?.accountId;
  return (accountId && (await lookUp('account', accountId))?.customerKey) ?? null;
}

/** A subscription shows only its current items, so one that it no longer shows has ended. */
const subscriptionItems: Listing = {
  name: 'subscription items',
  kind: 'subscriptionItem',
  covers: ({ data }) => data.status !== 'ENDED',
  async fetchOne(api, { id, data }, lookUp) {
    const owner = await ownerOf(data.subscriptionId, lookUp);
    if (!owner) return [];
    const list = owner.startsWith('org_') ? 'organizations' : 'users';
    const { subscription, startedAt } = await subscriptionOf(api, list, { id: owner });
    const ended = event(
      'subscriptionItem.missing',
      { id, ended_at: Math.min(Number(data.endsAt ?? Infinity), startedAt) },
      startedAt,
    );
    if (!subscription) {
      const { body: stillThere } = await api.find(`/${list}/${segment(owner)}`, anyObject);
      return stillThere ? [] : [ended];
    }
    if (!Array.isArray(subscription.items)) return [];
    const isShown = subscription.items.some((item) => isJsonObject(item) && item.id === id);
    return [isShown ? event('subscription.fetched', subscription, startedAt) : ended];
  },
};

const statementSchema = z.object({ groups: z.array(z.object({ items: z.array(anyObject) })) });

/** Payment attempts are listed only inside statements. */
const payments: Listing = {
  name: 'payments',
  kind: 'payment',
  isOptional: true,
  async page(api, cursor) {
    const { objects, startedAt, next } = await pageOf(api, '/billing/statements', cursor, PAGINATED);
    const attempts = objects
      .flatMap((statement) => read(statementSchema, statement).groups)
      .flatMap(({ items }) => items);
    return { payloads: attempts.map((attempt) => event('paymentAttempt.fetched', attempt, startedAt)), next };
  },
};

export const clerkApi: ProviderApi = {
  connect: ({ url, key, signal }) =>
    new ApiClient({ url, signal }, bearer(key, { 'clerk-api-version': API_VERSION })),
  listings: [
    { ...deletable('users', 'user', '/users', 'user', OLDEST_FIRST), isOptional: false },
    deletable('organizations', 'organization', '/organizations', 'organization', OLDEST_FIRST),
    memberships,
    listed('invitations', 'invitation', '/organization_invitations', 'organizationInvitation.fetched'),
    domains,
    deletable('permissions', 'permission', '/organization_permissions', 'permission'),
    deletable('roles', 'role', '/organization_roles', 'role'),
    listed('waitlist entries', 'waitlistEntry', '/waitlist_entries', 'waitlistEntry.updated'),
    sessions,
    listed('plans', 'plan', '/billing/plans', 'plan.fetched', PAGINATED),
    subscriptionsOf('users', "users' subscriptions"),
    subscriptionsOf('organizations', "organizations' subscriptions"),
    subscriptionItems,
    payments,
  ],
};
