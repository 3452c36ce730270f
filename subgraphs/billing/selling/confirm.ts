import { mayActOn } from '../../../platform/access/caller.js';
import { Rejection, rejection } from '../../../platform/errors.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { MINUTE, SECOND } from '../../../platform/time/duration.js';
import { checkOrder, UNSETTLED } from './orders.js';
import { visitSellers } from './sellers.js';
import { type OrderRow, orders } from './tables.js';

/** A buyer who has just paid is answered quickly. A page that goes on asking reaches the provider ever more rarely. */
function isDue({ status, checks, checkedAt }: OrderRow): boolean {
  const pause = Math.min(SECOND * 2 ** Math.floor(checks / 3), 10 * MINUTE);
  return UNSETTLED.includes(status) && checkedAt + pause <= Date.now();
}

export async function confirmCheckout(context: Context, id: string): Promise<OrderRow> {
  const { runtime, caller } = context;
  const { database } = runtime;

  async function read(): Promise<OrderRow> {
    const row = await database.read.findOne(orders, { id });
    if (row && mayActOn(caller, row.customerKey, 'admin', 'billing:write')) return row;
    throw rejection('NOT_FOUND', ['id'], 'There is no such checkout.');
  }

  let order = await read();
  if (isDue(order))
    order = await visitSellers(context, order.customerKey, async () => {
      const current = await read();
      if (!isDue(current)) return current;
      // Counted afterwards, so that a call which comes meanwhile waits for this one's answer.
      const count = (): Promise<unknown> =>
        database.write((tx) =>
          tx.update(orders, { id }, { checks: current.checks + 1, checkedAt: Date.now() }),
        );
      return checkOrder(runtime, current).finally(count);
    });
  if (order.problems) throw new Rejection(order.problems);
  return order;
}
