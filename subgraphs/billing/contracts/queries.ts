import { type Money, money } from '../../../platform/money/money.js';
import { priceObjectOf } from '../../../platform/pricing/graphql/types.js';
import { type Context, defineLoader, rowLoader } from '../../../platform/subgraph/context.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { BillingSubscription, SubscriptionItem } from '../records/subscriptions/types.js';
import { asPeriod, completed, type Contract, endOf, holds, type QuantityStep } from './engine/contract.js';
import { type Item, itemsOf, quantityAt } from './engine/items.js';
import { feesDueAt } from './engine/next-payment.js';
import { datedPhases, phaseAt } from './engine/periods.js';
import { contracts } from './tables.js';
import type { QuantitySegment, SubscriptionAddon, SubscriptionRateCard, SubscriptionTerms } from './types.js';

// Each of these starts from a subscription or an item, so access has been checked.

const loadRow = rowLoader(contracts, 'id');

export async function loadContract(
  context: Context,
  { id, provider }: Pick<BillingSubscription, 'id' | 'provider'>,
): Promise<Contract | null> {
  return provider === 'NATIVE' ? ((await loadRow(context, id))?.contract ?? null) : null;
}

/** A subscription's items by id, worked out once in a request. */
const loadItems = defineLoader<Contract, Map<string, Item>>((_context, held) =>
  Promise.resolve(held.map((contract) => new Map(itemsOf(contract).map((item) => [item.id, item])))),
);

export async function loadRateCard(
  context: Context,
  { id, provider, subscriptionId }: SubscriptionItem,
): Promise<SubscriptionRateCard | null> {
  const contract = await loadContract(context, { id: subscriptionId, provider });
  const item = contract && (await loadItems(context, contract)).get(id);
  if (!item) return null;
  const { card, phase } = item;
  return {
    ...card,
    billsOverageOnly: card.billsOverageOnly ?? false,
    perSeat: item.seats !== null,
    phaseKey: phase.key,
    feature: card.featureKey === null ? null : { key: card.featureKey },
    price: card.price && priceObjectOf(card.price, contract.currency),
  };
}

export async function loadTerms(
  context: Context,
  subscription: BillingSubscription,
): Promise<SubscriptionTerms | null> {
  const contract = await loadContract(context, subscription);
  if (!contract) return null;
  const now = context.runtime.clock.now();
  const items = await loadItems(context, contract);
  const phases = datedPhases(contract).map((phase) => ({
    ...phase,
    period: asPeriod(phase),
    items: subscription.items.filter(({ id }) => items.get(id)?.phase.key === phase.key),
  }));
  const currentKey =
    holds({ from: contract.startsAt, to: endOf(contract) }, now) && phaseAt(contract, now).key;
  return {
    ...contract,
    billingAnchor: contract.anchor,
    phases,
    currentPhase: phases.find(({ key }) => key === currentKey) ?? null,
    addons: addonsOf(contract, now),
    seats: segmentsOf(seatStepsOf(contract), endOf(contract)),
  };
}

function addonsOf(contract: Contract, now: Instant): SubscriptionAddon[] {
  const end = endOf(contract);
  return contract.addons.map((purchase) => {
    const { addon, timeline } = purchase;
    return {
      ...addon,
      addon: { id: addon.id },
      quantity: now < end ? quantityAt(purchase, now) : 0,
      timeline: segmentsOf(timeline, end),
    };
  });
}

function seatStepsOf({ seats = [], startsAt }: Contract): QuantityStep[] {
  return seats[0]?.from === startsAt ? seats : [{ from: startsAt, quantity: 1 }, ...seats];
}

function segmentsOf(timeline: readonly QuantityStep[], end: Instant): QuantitySegment[] {
  const steps = timeline.filter(({ from }) => from < end);
  return steps.map(({ from, quantity }, index) => ({
    quantity,
    period: asPeriod({ from, to: steps[index + 1]?.from ?? end }),
  }));
}

/** A native one's is worked out from its contract. */
export async function loadNextPayment(
  context: Context,
  subscription: BillingSubscription,
): Promise<Money | null> {
  const { nextPaymentAt: at, statedPayment } = subscription;
  const contract = at === null ? null : await loadContract(context, subscription);
  if (!contract || at === null) return statedPayment;
  const amount = await feesDueAt(completed(contract), at);
  return amount && money(amount, contract.currency);
}
