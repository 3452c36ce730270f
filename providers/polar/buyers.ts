import type { JsonObject } from '../../platform/json.js';
import { type Buyer, type Seller, SellerRefusal } from '../../platform/runtime/sellers.js';
import { ApiError, segment } from '../api/client.js';
import { listedObject } from '../api/listing.js';
import type { Counter } from '../api/selling.js';
import { event } from './api.js';

// A checkout with no customer joins whichever one has the address that is typed into it, unverified.
// So the customer is made first, and is only ever found by its external id, which is unique.

async function find(counter: Counter, customerKey: string): Promise<string | null> {
  const path = `/customers/external/${segment(customerKey)}`;
  const { body, startedAt } = await counter.api().find(path, listedObject);
  if (body) await counter.keep([event('customer.fetched', body, startedAt)]);
  return body?.id ?? null;
}

/** Null if another customer has the address. */
async function add(counter: Counter, json: JsonObject): Promise<string | null> {
  try {
    const request = { method: 'POST', path: '/customers/', json } as const;
    const { body, startedAt } = await counter.api().request(request, listedObject);
    await counter.keep([event('customer.fetched', body, startedAt)]);
    return body.id;
  } catch (error) {
    if (!(error instanceof ApiError) || error.fault.param !== 'email') throw error;
    if (error.fault.message?.includes('already exists')) return null;
    throw new SellerRefusal(
      'INVALID',
      'The payment provider does not accept your billing email address. Correct it, and try again.',
    );
  }
}

async function create(counter: Counter, buyer: Buyer, hasTeams: boolean): Promise<string> {
  const { customerKey: external_id, name } = buyer;
  const email = buyer.email ?? buyer.purchaserEmail;
  if (!email)
    throw new SellerRefusal('INVALID', 'A billing email address is needed to buy this. Add one first.');
  const made =
    (await add(counter, { external_id, name, email })) ??
    // A team needs no address of its own, and one person may own several.
    (hasTeams ? await add(counter, { external_id, name, type: 'team', owner: { email } }) : null);
  if (made !== null) return made;
  throw new SellerRefusal(
    'CONFLICT',
    'Another billing account has your email address. Use a different one, or contact support.',
  );
}

export function accountsAt(counter: Counter, hasTeams: boolean): Seller['accounts'] {
  return {
    create: async (buyer) => (await find(counter, buyer.customerKey)) ?? create(counter, buyer, hasTeams),
    find: (customerKey) => find(counter, customerKey),
  };
}
