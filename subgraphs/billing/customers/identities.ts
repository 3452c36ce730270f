import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../platform/collections.js';
import type { LoggedEvent } from '../../../platform/runtime/events/tables.js';
import { objectOf } from '../../../platform/runtime/events/types.js';
import type { Follower } from '../../../platform/work/follower.js';
import { PayerIdentitiesDocument } from './operations.generated.js';
import { lockCustomer, restateCustomer } from './save.js';
import { customerIdentities, type CustomerIdentity, customers } from './tables.js';

function keysIn(events: readonly LoggedEvent[]): string[] {
  return unique(events.flatMap(({ ownerKey }) => ownerKey ?? []));
}

function byKey(rows: readonly CustomerIdentity[]): Map<string, CustomerIdentity> {
  return new Map(rows.map((row) => [row.key, row]));
}

/** Keeps the names and emails of users and organizations, for customers that have none of their own. */
export const identityFollower: Follower<CustomerIdentity[]> = {
  name: 'customer-identities',
  wants: ({ topic, type }) => topic === 'identity' && ['user', 'organization'].includes(objectOf(type)),
  async ask(runtime, events) {
    const answer = await runtime.peers.request('identity', PayerIdentitiesDocument, { ids: keysIn(events) });
    return answer.payerIdentities.map(({ id, name, email }) => ({ key: id, name, email }));
  },
  async handle(runtime, tx, events, answer) {
    const keys = keysIn(events);
    const current = byKey(answer.filter(({ name, email }) => name !== null || email !== null));
    // Only this follower writes them, so they can be read before the lock. Most events change neither field.
    const held = byKey(await tx.find(customerIdentities, { key: keys }));
    const changed = keys.filter((key) => !isDeepStrictEqual(held.get(key), current.get(key)));
    if (changed.length === 0) return;

    await lockCustomer(tx, ...changed);
    for (const key of changed) {
      const identity = current.get(key);
      if (identity) tx.save(customerIdentities, identity);
      else await tx.delete(customerIdentities, { key });
    }
    for (const customer of await tx.find(customers, { key: changed })) {
      const cause = events.findLast(({ ownerKey }) => ownerKey === customer.key);
      // A rebuild's events are internal, and so is what follows from them.
      runtime.events.setCause(tx, { deliveryPosition: null, quiet: cause?.audience === 'internal' });
      await restateCustomer(runtime, tx, customer.key, customer, cause?.provider ?? 'NATIVE');
    }
  },
};
