import type { Follower } from '../../../platform/work/follower.js';
import { lockCustomer, restateCustomer } from './save.js';
import { customers, erasedCustomers } from './tables.js';

/** Takes a deleted user's personal data off their customer. Invoices keep their own copy of what they printed. */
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
    }
  },
};
