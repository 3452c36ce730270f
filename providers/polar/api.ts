import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';
import { ApiClient, bearer, segment } from '../api/client.js';
import {
  fetchEach,
  type FollowUp,
  type ListedObject,
  listedObject,
  type Listing,
  type ProviderApi,
} from '../api/listing.js';
import type { Kind } from '../facts/index.js';
import { id as objectId } from '../reading.js';

const PAGE_SIZE = 100;

export const pageSchema = z.object({
  items: z.array(listedObject),
  pagination: z.object({ max_page: z.int() }),
});

export function event(type: string, data: JsonObject, at: Instant): JsonObject {
  return { type, timestamp: formatInstant(at), data };
}

export async function pageOf(
  api: ApiClient,
  name: string,
  cursor: string | null,
): Promise<{ items: ListedObject[]; startedAt: Instant; next: string | null }> {
  const page = Number(cursor ?? 1);
  // Without its final slash, the path is redirected.
  const { body, startedAt } = await api.get(`/${name}/`, pageSchema, { page, limit: PAGE_SIZE });
  const goesOn = page < body.pagination.max_page && body.items.length > 0;
  return { items: body.items, startedAt, next: goesOn ? String(page + 1) : null };
}

/** `name` is also its path, and `family` the start of its event types. */
function listed(name: string, kind: Kind, family: string): Listing {
  return {
    name,
    kind,
    async page(api, cursor) {
      const { items, startedAt, next } = await pageOf(api, name, cursor);
      return { payloads: items.map((item) => event(`${family}.fetched`, item, startedAt)), next };
    },
  };
}

function deletable(name: string, kind: Kind, family: string): Listing {
  return {
    ...listed(name, kind, family),
    async fetchOne(api, { id }) {
      const { body, startedAt } = await api.find(`/${name}/${segment(id)}`, listedObject);
      return [
        body ? event(`${family}.fetched`, body, startedAt) : event(`${family}.missing`, { id }, startedAt),
      ];
    },
  };
}

/** Only a customer's state has its meter balances. It costs a call for each customer, so it comes last. */
const states: Listing = {
  name: 'customer states',
  kind: 'accountSnapshot',
  isOptional: true,
  async page(api, cursor) {
    const { items, next } = await pageOf(api, 'customers', cursor);
    const payloads = await fetchEach(items, async ({ id }) => {
      const { body, startedAt } = await api.find(`/customers/${segment(id)}/state`, listedObject);
      return body ? [event('customer.state_fetched', body, startedAt)] : [];
    });
    return { payloads, next };
  },
};

const revokedFromOrder = z.object({
  type: z.literal('benefit_grant.revoked'),
  data: z.object({ order_id: objectId }),
});

/** No event tells of a dispute. An order that loses a benefit may have lost one, so that is the time to ask. */
const disputes: FollowUp = {
  name: 'disputes',
  wantedBy: (payload) => revokedFromOrder.safeParse(payload).data?.data.order_id ?? null,
  async fetch(api, order_id) {
    const { body, startedAt } = await api.get('/disputes/', pageSchema, { order_id, limit: PAGE_SIZE });
    return body.items.map((item) => event('dispute.fetched', item, startedAt));
  },
};

export const polarApi: ProviderApi = {
  connect: ({ key, ...options }) => new ApiClient(options, bearer(key)),
  listings: [
    deletable('customers', 'account', 'customer'),
    deletable('products', 'plan', 'product'),
    deletable('subscriptions', 'subscription', 'subscription'),
    listed('orders', 'invoice', 'order'),
    { ...listed('refunds', 'refund', 'refund'), isOptional: true },
    { ...listed('disputes', 'payment', 'dispute'), isOptional: true },
    { ...listed('benefit-grants', 'benefitGrant', 'benefit_grant'), isOptional: true },
    { ...listed('checkouts', 'checkout', 'checkout'), isOptional: true },
    states,
  ],
  followUps: [disputes],
};
