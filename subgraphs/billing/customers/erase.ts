import type { Follower } from '../../../platform/events/follower.js';
import { lockCustomer, refreshCustomer } from './save.js';
import { erasedCustomers } from './tables.js';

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
      await refreshCustomer(runtime, tx, key, provider);
    }
  },
};
