import { type Problem, Rejection } from '../../../platform/errors.js';
import { mirroredId } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { CallFailure, type HostedCheckout } from '../../../platform/runtime/sellers.js';
import type { CheckoutStatus } from '../../../providers/facts/billing.js';
import { checkouts } from '../mirror/checkouts/tables.js';
import { lifetimePurchases, runningSubscriptions } from './holdings.js';
import { sellNatively } from './native.js';
import { requireSeller, untilMirrored } from './sellers.js';
import { type NativeSale, type OrderRow, orders } from './tables.js';

// All of this runs `exclusively` for the order's customer.

export const UNSETTLED: OrderRow['status'][] = ['OPEN', 'PROCESSING'];

/** Older ones are left to their webhooks, so that one request makes a bounded number of calls. */
const MOST_REVIEWED = 5;

export type CheckedOrder = OrderRow & Pick<HostedCheckout, 'url'>;

export function unsettledOrders(
  runtime: Runtime,
  where: { customerKey: string; kind?: OrderRow['kind'][]; request?: string },
): Promise<OrderRow[]> {
  const newest = { orderBy: { id: 'DESC' }, limit: MOST_REVIEWED } as const;
  return runtime.database.read.find(orders, { ...where, status: UNSETTLED }, newest);
}

export async function mirroredStatusOf(
  runtime: Runtime,
  order: OrderRow,
): Promise<CheckoutStatus | undefined> {
  const id = mirroredId(order.provider, order.externalId);
  return (await runtime.database.read.findOne(checkouts, { id }))?.status;
}

/** Asks the provider how the checkout stands, and makes the native sale that waited for it. */
export async function checkOrder(runtime: Runtime, order: OrderRow): Promise<CheckedOrder> {
  if (!UNSETTLED.includes(order.status)) return { ...order, url: null };
  // A payment that fails later is told only by a webhook. The checkout itself looks as if it were still waiting.
  const known = await mirroredStatusOf(runtime, order);
  if (known === 'FAILED' || known === 'EXPIRED' || known === 'CANCELED') return settle(runtime, order, known);

  const hosted = await requireSeller(runtime, order.provider).fetchCheckout?.(order.externalId);
  await untilMirrored(runtime);
  if (!hosted) return settle(runtime, order, 'EXPIRED');
  if (hosted.status === 'COMPLETED' && order.nativeSale)
    return completeSale(runtime, order, order.nativeSale);
  return { ...(await settle(runtime, order, hosted.status)), url: hosted.url };
}

async function completeSale(runtime: Runtime, order: OrderRow, sale: NativeSale): Promise<CheckedOrder> {
  const input = { idempotencyKey: `checkout:${order.id}` };
  try {
    await sellNatively(
      runtime,
      { operation: 'checkoutConfirm', customerKey: order.customerKey, input },
      sale,
    );
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const problems = error.problems.map((problem) => ({ ...problem, field: null }));
    runtime.logger.warn(
      { customerKey: order.customerKey, problems },
      'A sale was refused after its card was saved.',
    );
    return settle(runtime, order, 'FAILED', problems);
  }
  return settle(runtime, order, 'COMPLETED');
}

type Duplicate =
  | { type: 'subscription.duplicated'; refs: { subscriptionId: string } }
  | { type: 'purchase.duplicated'; refs: { purchaseId: string } };

/** Not every provider lets an open checkout be closed, so two of them can be paid. */
async function duplicateAfter(runtime: Runtime, { kind, customerKey }: OrderRow): Promise<Duplicate | null> {
  if (kind === 'PACK') return null;
  if (kind === 'SUBSCRIPTION') {
    const [newest, other] = await runningSubscriptions(runtime, customerKey);
    if (newest && other) return { type: 'subscription.duplicated', refs: { subscriptionId: newest.id } };
    return null;
  }
  const [newest, ...older] = await lifetimePurchases(runtime, customerKey);
  return newest && older.some(({ id, planKey }) => planKey === newest.planKey && id !== newest.id)
    ? { type: 'purchase.duplicated', refs: { purchaseId: newest.id } }
    : null;
}

async function settle(
  runtime: Runtime,
  order: OrderRow,
  status: OrderRow['status'],
  problems: Problem[] | null = null,
): Promise<CheckedOrder> {
  const { id, customerKey, provider } = order;
  if (status !== order.status) {
    const duplicate = status === 'COMPLETED' ? await duplicateAfter(runtime, order) : null;
    await runtime.database.write(async (tx) => {
      await tx.update(orders, { id }, { status, problems });
      if (duplicate)
        runtime.events.append(tx, {
          topic: 'billing',
          provider,
          audience: 'admins',
          ownerKey: customerKey,
          ...duplicate,
        });
    });
  }
  return { ...order, status, problems, url: null };
}

/** Makes an open checkout unpayable, if its seller can. The buyer may pay it first. */
export async function closeOrder(runtime: Runtime, order: OrderRow): Promise<OrderRow> {
  const seller = requireSeller(runtime, order.provider);
  if (!seller.closeCheckout) return order;
  try {
    await seller.closeCheckout(order.externalId);
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    const checked = await checkOrder(runtime, order);
    if (checked.status === 'OPEN') throw error;
    return checked;
  }
  return settle(runtime, order, 'CANCELED');
}
