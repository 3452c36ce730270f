import { randomUUID } from 'node:crypto';
import { rejection } from '../../../platform/errors.js';
import { mirroredId, newId, type ProviderName } from '../../../platform/ids.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type HostedCheckout, SellerRefusal } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { sha256 } from '../../../platform/text.js';
import { DAY } from '../../../platform/time/duration.js';
import { setTimer } from '../../../platform/work/timers.js';
import { requireOwner } from '../contracts/deleted-owners.js';
import { once, recall, type RepeatableRequest } from '../customers/idempotency/once.js';
import { partyOf } from '../customers/parties.js';
import type { Trip } from '../invoicing/apps/app.js';
import { admitBuyer, reviewReturnUrl } from './access.js';
import { withAccount } from './accounts.js';
import { orderExpiry } from './follow.js';
import { freeTierOn, ownsForLife, runningSubscriptions } from './holdings.js';
import { cardPageFor, sellNatively } from './native.js';
import { type Choice, choose, reviewQuantity } from './offers.js';
import { checkOrder, closeOrder, unsettledOrders } from './orders.js';
import { requireSeller, visitSellers } from './sellers.js';
import { type NativeSale, type OrderRow, orders } from './tables.js';
import { trialDaysFor } from './trials.js';
import type { CheckoutCreateInput } from './types.js';

/** Names the checkout in the URL that the buyer comes back to. */
const RETURN_PARAMETER = 'tollgraph_checkout';

/** It outlasts the idempotency key that leads to it. */
const ORDER_KEPT_FOR = 31 * DAY;

interface Wish extends Choice {
  request: RepeatableRequest;
  customerKey: string;
  quantity: number | null;
  couponCode: string | null;
  successUrl: string;
  cancelUrl: string | null;
}

/** A provider's page that a buyer is sent to. */
interface Page {
  provider: ProviderName;
  id: string;
  url: string | null;
  nativeSale: NativeSale | null;
}

/** Gives where to send the browser. */
export async function createCheckout(context: Context, input: CheckoutCreateInput): Promise<string> {
  const { runtime } = context;
  const { planKey, packKey, quantity = null, couponCode = null } = input;
  const customerKey = admitBuyer(context.caller, input.customerKey);
  const review = new InputReview(['input']);
  review.check((planKey == null) !== (packKey == null), 'planKey', 'Give either `planKey` or `packKey`.');
  review.name('couponCode', couponCode);
  reviewQuantity(review, quantity);
  const successUrl = reviewReturnUrl(context, review, 'successUrl', input.successUrl);
  const cancelUrl =
    input.cancelUrl == null ? null : reviewReturnUrl(context, review, 'cancelUrl', input.cancelUrl);
  review.conclude();

  const request = { operation: 'checkoutCreate', customerKey, input };
  return visitSellers(context, customerKey, async () => {
    const earlier = await recall<string>(runtime.database.read, request);
    if (earlier) return resume(runtime, earlier.result, successUrl);
    await requireOwner(runtime.database.read, customerKey, ['input', 'customerKey']);
    const choice = await choose(context, input);
    return sell(context, { ...choice, request, customerKey, quantity, couponCode, successUrl, cancelUrl });
  });
}

/** Answers a repeat. A purchase that was made at once has no order. */
async function resume(runtime: Runtime, id: string, successUrl: string): Promise<string> {
  const order = await runtime.database.read.findOne(orders, { id });
  if (!order) return successUrl;
  const { status, url } = await checkOrder(runtime, order);
  if (status === 'OPEN' && url !== null) return url;
  if (status === 'COMPLETED' || status === 'PROCESSING') return returnUrlOf(successUrl, id);
  throw rejection('CONFLICT', ['input', 'idempotencyKey'], 'That checkout is over. Start a new one.');
}

async function sell(context: Context, wish: Wish): Promise<string> {
  const { runtime } = context;
  const { kind, key, version, offer, quantity, couponCode, customerKey } = wish;
  const { idempotencyKey } = wish.request.input;
  const asked = [
    key,
    version,
    offer.id,
    quantity ?? 1,
    couponCode,
    wish.successUrl,
    wish.cancelUrl,
    idempotencyKey,
  ];
  const request = sha256(JSON.stringify(asked));
  const openUrl = await reviewEarlierOrders(runtime, wish, request);
  if (openUrl !== null) return openUrl;

  const id = newId();
  const trip = {
    successUrl: returnUrlOf(wish.successUrl, id),
    cancelUrl: wish.cancelUrl,
  };
  let page: Page;
  if (offer.provider === 'NATIVE') {
    const nativeSale = { kind, key, version, quantity, couponCode };
    const cardPage = await cardPageFor(runtime, customerKey, nativeSale, trip);
    if (!cardPage) return sellNatively(runtime, wish.request, nativeSale).then(() => wish.successUrl);
    page = { ...cardPage, nativeSale };
  } else {
    const hosted = await openHosted(context, wish, offer, trip);
    page = { ...hosted, provider: offer.provider, nativeSale: null };
  }
  if (page.url === null) throw new Error(`${page.provider} made a checkout with no address.`);

  const { provider, id: externalId, nativeSale } = page;
  const unchecked = { status: 'OPEN', problems: null, checks: 0, checkedAt: 0 } as const;
  await runtime.database.write((tx) =>
    once(runtime, tx, wish.request, async () => {
      tx.save(orders, { id, customerKey, kind, provider, externalId, request, nativeSale, ...unchecked });
      await setTimer(runtime, tx, orderExpiry, id, Date.now() + ORDER_KEPT_FOR);
      return id;
    }),
  );
  return page.url;
}

async function openHosted(
  context: Context,
  { customerKey, kind, key, quantity, couponCode }: Wish,
  { provider, priceId }: { provider: ProviderName; priceId: string },
  trip: Trip,
): Promise<HostedCheckout> {
  const { runtime, caller } = context;
  const { name, email } = await partyOf(runtime.database.read, customerKey);
  const purchaser =
    email === null && caller.kind === 'user' ? await partyOf(runtime.database.read, caller.userId) : null;
  const buyer = { customerKey, name, email, purchaserEmail: purchaser?.email };
  const isRecurring = kind === 'SUBSCRIPTION';
  const trialDays = isRecurring ? await trialDaysFor(context, customerKey, key, quantity ?? 1) : null;
  return withAccount(runtime, provider, buyer, async (accountId) =>
    requireSeller(runtime, provider).openCheckout({
      ...trip,
      buyer,
      accountId,
      priceId,
      isRecurring,
      trialDays,
      freeSubscriptionId:
        isRecurring && accountId !== null
          ? await freeTierOn(runtime, customerKey, mirroredId(provider, accountId))
          : null,
      quantity: quantity ?? 1,
      couponCode,
      requestKey: randomUUID(),
    }),
  );
}

/**
 * Gives the address of an open checkout for the same request. Failing that, it closes the other checkouts for
 * plans, so that only one can be paid. One that was paid a moment ago is found here, before its webhook.
 */
async function reviewEarlierOrders(runtime: Runtime, wish: Wish, request: string): Promise<string | null> {
  const { customerKey, kind } = wish;
  const rivals =
    kind === 'PACK' ? { request } : { kind: ['SUBSCRIPTION', 'LIFETIME'] satisfies OrderRow['kind'][] };
  await requireUnowned(runtime, wish);
  for (const order of await unsettledOrders(runtime, { customerKey, ...rivals })) {
    let status: OrderRow['status'];
    try {
      const checked = await checkOrder(runtime, order);
      if (checked.status === 'OPEN' && order.request === request && checked.url !== null) return checked.url;
      if (kind === 'PACK') continue;
      ({ status } = checked.status === 'OPEN' ? await closeOrder(runtime, order) : checked);
    } catch (error) {
      // The merchant no longer sells there.
      if (error instanceof SellerRefusal) continue;
      throw error;
    }
    if (status === 'PROCESSING')
      throw rejection('CONFLICT', null, 'The payment for an earlier checkout is still being processed.');
    await requireUnowned(runtime, wish);
  }
  return null;
}

async function requireUnowned(runtime: Runtime, { customerKey, kind, key }: Wish): Promise<void> {
  if (kind === 'SUBSCRIPTION' && (await runningSubscriptions(runtime, customerKey)).length > 0)
    throw rejection('CONFLICT', ['input', 'planKey'], 'You already have a subscription. Change it instead.');
  if (kind !== 'PACK' && (await ownsForLife(runtime, customerKey, key)))
    throw rejection('CONFLICT', ['input', 'planKey'], 'You have already bought this plan.');
}

/** The rest of the query is left as it was written, since a provider's placeholders must keep their braces. */
function returnUrlOf(successUrl: string, orderId: string): string {
  const url = new URL(successUrl);
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair !== '' && !pair.startsWith(`${RETURN_PARAMETER}=`));
  url.search = [...others, `${RETURN_PARAMETER}=${orderId}`].join('&');
  return url.href;
}
