import type { Transaction } from '../../../platform/database/transaction.js';
import { Hook } from '../../../platform/runtime/hooks.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Follower } from '../../../platform/work/follower.js';
import { lockCustomer, restateCustomer } from './save.js';
import { customers, erasedCustomers } from './tables.js';

/** Runs under the customer's lock, once it has lost its personal data. */
export const customerErased = new Hook<(runtime: Runtime, tx: Transaction, key: string) => Promise<void>>(
  'customerErased',
);

/** Takes a deleted user's personal data off their customer. Issued invoices keep their own copy of what they printed. */
export const erasureFollower: Follower = {
  name: 'customer-erasure',
  wants: ({ topic, type }) => topic === 'identity' && type === 'user.deleted',
  async handle(runtime, tx, events) {
    for (const { refs, provider } of events) {
      const key = refs.userId;
      if (key === undefined) continue;
      await lockCustomer(tx, key);
      tx.save(erasedCustomers, { key });
      const before = await tx.findOne(customers, { key });
      if (before) await restateCustomer(runtime, tx, key, before, provider);
      for (const handle of runtime.hooks.all(customerErased)) await handle(runtime, tx, key);
    }
  },
};
