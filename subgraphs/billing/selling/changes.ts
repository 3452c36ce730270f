import { rejection } from '../../../platform/errors.js';
import { externalIdOf } from '../../../platform/ids.js';
import { InputReview } from '../../../platform/input-review.js';
import { sellerAt, type SubscriptionChange } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { catalogOf } from '../catalog/client.js';
import type { SubscriptionRequest } from '../contracts/hooks.js';
import type { SubscriptionChangeInput } from '../contracts/inputs.js';
import { isMerchant, requireManager, requireOwnFields } from '../contracts/lifecycle/access.js';
import { maySeeCustomer } from '../customers/access.js';
import { once, recall } from '../customers/idempotency/once.js';
import { seatsOf } from '../records/subscriptions/plans.js';
import { subscriptionView } from '../records/subscriptions/queries.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import type { BillingSubscription } from '../records/subscriptions/types.js';
import { withRequestKey } from './attempts.js';
import { type SoldItem, soldItemOf } from './holdings.js';
import { moveTo, requireNativeOffer, requireSeats, reviewQuantity } from './offers.js';
import { untilMirrored, visitSellers } from './sellers.js';
import { requireFitForTrial } from './trials.js';

/** The widest of the inputs that come here. */
type Input = SubscriptionRequest['input'] & Partial<SubscriptionChangeInput> & { quantity?: number | null };

const OPERATIONS = [
  'subscriptionChange',
  'subscriptionQuantitySet',
  'subscriptionCancel',
  'subscriptionUnscheduleCancellation',
];

/** A provider leaves a subscription's other items alone, whatever `keepAddons` says. */
const UNDERSTOOD = [
  'id',
  'planKey',
  'planVersion',
  'offerId',
  'quantity',
  'timing',
  'keepAddons',
  'idempotencyKey',
];

/** Carries a mutation out at the provider, if the subscription is to one of the catalog's offers there. */
export async function changeAtProvider(context: Context, asked: SubscriptionRequest): Promise<boolean> {
  const { runtime, caller } = context;
  const { operation, field } = asked;
  const input: Input = asked.input;
  const isNative = externalIdOf(input.id) === input.id;
  if (isNative && input.offerId != null) await requireNativeOffer(context, input);
  if (isNative || !OPERATIONS.includes(operation)) return false;

  const held = await soldSubscription(context, input.id);
  if (!held || held.subscription.provider === 'NATIVE') return false;
  const changeSubscription = sellerAt(runtime, held.subscription.provider)?.changeSubscription;
  if (!changeSubscription) return false;
  const { customerKey } = held.subscription.row;
  requireManager(caller, customerKey);
  requireOwnFields(caller, input);
  reviewInput(input);

  const request = { operation, customerKey, input };
  await visitSellers(context, customerKey, async () => {
    if (await recall(runtime.database.read, request)) return;
    // The request before this one may have changed it.
    const { subscription, sold } = (await soldSubscription(context, input.id)) ?? held;
    const change = await changeFor(context, asked, subscription, sold);
    if (subscription.status === 'ENDED') throw rejection('CONFLICT', field, 'The subscription has ended.');
    if (change.kind === 'ITEM' && subscription.endsAt !== null)
      throw rejection('CONFLICT', field, 'The subscription is set to end. Undo its cancellation first.');
    await withRequestKey(runtime, { customerKey, subject: input.id }, change, (requestKey) =>
      changeSubscription(externalIdOf(input.id), change, requestKey),
    );
    await untilMirrored(runtime);
    if (input.idempotencyKey != null)
      await runtime.database.write((tx) => once(runtime, tx, request, () => Promise.resolve(input.id)));
  });
  return true;
}

async function soldSubscription(
  { runtime, caller }: Context,
  id: string,
): Promise<{ subscription: BillingSubscription; sold: SoldItem } | null> {
  const row = await runtime.database.read.findOne(subscriptions, { id });
  if (!row || !maySeeCustomer(caller, row.customerKey)) return null;
  const subscription = subscriptionView(runtime, row);
  const sold = soldItemOf(await catalogOf(runtime), subscription, runtime.clock.now());
  return sold && { subscription, sold };
}

function reviewInput(input: Input): void {
  const review = new InputReview(['input']);
  reviewQuantity(review, input.quantity);
  for (const [name, value] of Object.entries(input)) {
    const message = `\`${name}\` is not for a subscription that a provider bills.`;
    review.check(value == null || UNDERSTOOD.includes(name), name, message, 'NOT_SUPPORTED');
  }
  review.conclude();
}

async function changeFor(
  context: Context,
  { operation, field, input: given }: SubscriptionRequest,
  subscription: BillingSubscription,
  sold: SoldItem,
): Promise<SubscriptionChange> {
  const input: Input = given;
  const waitsForPeriodEnd = input.timing === 'NEXT_BILLING_CYCLE';
  if (operation === 'subscriptionUnscheduleCancellation') return { kind: 'RENEW' };
  if (operation === 'subscriptionCancel') return { kind: waitsForPeriodEnd ? 'END_WITH_PERIOD' : 'END_NOW' };
  const move = input.planKey == null ? null : await moveTo(context, subscription.provider, sold, input);
  const quantity = input.quantity ?? move?.quantity ?? null;
  const { plan, offer } = move ?? sold;
  // Whoever was sold several elsewhere may keep them, or have fewer.
  if (plan.key !== sold.plan.key || (quantity ?? 1) > seatsOf(sold.item)) requireSeats(plan, offer, quantity);
  if (!isMerchant(context.caller)) {
    // A provider credits the rest of a period as if it had been paid, and that credit would pay for the change.
    if (subscription.status === 'PAST_DUE' && !waitsForPeriodEnd)
      throw rejection('CONFLICT', field, 'A payment for this subscription failed. Pay that invoice first.');
    if (subscription.status === 'TRIALING') requireFitForTrial(context, sold, plan, quantity);
  }
  return {
    kind: 'ITEM',
    heldRefs: sold.item.planRefs,
    priceId: move?.priceId ?? null,
    quantity,
    waitsForPeriodEnd,
  };
}
