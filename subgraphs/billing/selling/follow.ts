import { isPresent, unique } from '../../../platform/collections.js';
import { SellerRefusal } from '../../../platform/runtime/sellers.js';
import type { Follower } from '../../../platform/work/follower.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { exclusively } from '../customers/exclusive.js';
import { runningSubscriptions } from './holdings.js';
import { checkOrder, closeOrder, mirroredStatusOf, UNSETTLED, unsettledOrders } from './orders.js';
import { orders } from './tables.js';

/** Hears that a checkout was finished, or that a subscription has made an open one needless. */
export const orderFollower: Follower = {
  name: 'checkout-orders',
  wants: ({ type, audience }) =>
    audience !== 'internal' && (type === 'checkout.completed' || type === 'subscription.created'),
  async handle(runtime, tx, events) {
    const customerKey = unique(events.map(({ ownerKey }) => ownerKey).filter(isPresent));
    const waiting = await tx.find(orders, { customerKey, status: UNSETTLED });
    for (const key of unique(waiting.map((order) => order.customerKey)))
      await setTimer(runtime, tx, orderReview, key, runtime.clock.now());
  },
};

export const orderReview: Timer = {
  kind: 'checkout-review',
  concurrency: 4,
  run: (runtime, customerKey) =>
    exclusively(runtime, customerKey, 'selling', async () => {
      for (const order of await unsettledOrders(runtime, { customerKey })) {
        const isNeedless =
          order.kind === 'SUBSCRIPTION' && (await runningSubscriptions(runtime, customerKey)).length > 0;
        if (!isNeedless && (await mirroredStatusOf(runtime, order)) !== 'COMPLETED') continue;
        try {
          if ((await checkOrder(runtime, order)).status === 'OPEN' && isNeedless)
            await closeOrder(runtime, order);
        } catch (error) {
          // The merchant no longer sells there.
          if (!(error instanceof SellerRefusal)) throw error;
        }
      }
    }),
};

export const orderExpiry: Timer = {
  kind: 'checkout-expiry',
  onRealTime: true,
  async run({ database }, id) {
    await database.write((tx) => tx.delete(orders, { id }));
  },
};
