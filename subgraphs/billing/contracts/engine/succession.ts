import { unique } from '../../../../platform/collections.js';
import { maxQuantityOf, phasesWith } from '../../../../platform/pricing/merge-addon.js';
import type { CatalogAddon } from '../../../../platform/pricing/plans.js';
import { hasUsagePrice, usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  type AddonPurchase,
  cardsOf,
  type Contract,
  endOf,
  FOREVER,
  hullOf,
  type Prepayment,
  type Span,
} from './contract.js';
import { feesIn } from './fees.js';
import { itemsOf, quantityAt } from './items.js';
import { type DatedPhase, phaseAt } from './periods.js';

// What a subscription takes over from the one before it, after a change or a return.

/** `next`, going on with the periods that `ended` cut short, and with what was paid ahead in them. */
export function succeeding(ended: Contract, next: Contract): Contract {
  const at = next.startsAt;
  const isChange = ended.nextId === next.id;
  const running = runningPeriods(ended, at);
  const joins = running.length > 0 || (isChange && lastPhaseOf(ended).to > at);
  const prepayments = prepaymentsOf(ended).filter(({ cycleEnd }) =>
    cycleEnd === FOREVER ? isChange || joins : cycleEnd > at,
  );
  const earlier = ended.shares && ended.shares.to > at ? [ended.shares] : [];
  const shares = joins ? hullOf([...running, ...earlier, ...periodsAt(next, at)]) : null;
  return { ...next, prepayments, shares };
}

/** `shares`, with the first period of each usage price, since an edit or an add-on may have brought a longer one. */
export function sharedSpanOf(contract: Contract): Span | null {
  const { shares, anchor, billingCadence, startsAt } = contract;
  if (!shares) return null;
  const cadences = cardsOf(contract)
    .filter(hasUsagePrice)
    .map((card) => card.billingCadence ?? billingCadence);
  return hullOf([shares, ...unique(cadences).map((cadence) => periodAt(anchor, cadence, startsAt))]);
}

/** Whether a period that the subscription cut short, or has paid for, is still running. */
export function isCutShort(ended: Contract, at: Instant): boolean {
  return (
    runningPeriods(ended, at).length > 0 ||
    prepaymentsOf(ended).some(({ cycleEnd }) => cycleEnd !== FOREVER && cycleEnd > at)
  );
}

/** `next`, with the add-ons of `ended` that it offers, and the quantities that were scheduled for them. */
export function keepingAddons(ended: Contract, next: Contract): Contract {
  const at = next.startsAt;
  const addons = ended.addons.flatMap((purchase): AddonPurchase[] => {
    const most = mostOffered(next, purchase.addon, at);
    const steps = [
      { from: at, quantity: quantityAt(purchase, at) },
      ...purchase.timeline.filter(({ from }) => from > at),
    ].map((step) => ({ ...step, quantity: Math.min(step.quantity, most) }));
    const timeline = steps.filter(({ quantity }, index) => quantity !== (steps[index - 1]?.quantity ?? 0));
    return timeline.length > 0 ? [{ addon: purchase.addon, timeline }] : [];
  });
  return { ...next, addons };
}

export interface DroppedAddon {
  key: string;
  name: string;
  quantity: number;
}

/** What `ended` had bought, for now or for later, and `next` does not have. */
export function droppedAddons(ended: Contract, next: Contract): DroppedAddon[] {
  const mostHeld = (purchase?: AddonPurchase): number =>
    Math.max(
      purchase ? quantityAt(purchase, next.startsAt) : 0,
      ...(purchase?.timeline ?? [])
        .filter(({ from }) => from > next.startsAt)
        .map(({ quantity }) => quantity),
    );
  return ended.addons.flatMap((purchase) => {
    const { key, name } = purchase.addon;
    const quantity = mostHeld(purchase) - mostHeld(next.addons.find(({ addon }) => addon.key === key));
    return quantity > 0 ? [{ key, name, quantity }] : [];
  });
}

function mostOffered(contract: Contract, addon: CatalogAddon, at: Instant): number {
  const attachment = contract.plan?.addons.find(({ key }) => key === addon.key);
  if (!attachment) return 0;
  const isOffered = phasesWith(contract.phases, attachment).some(
    ({ key }) => key === phaseAt(contract, at).key,
  );
  return isOffered ? (maxQuantityOf(addon, attachment) ?? Infinity) : 0;
}

function lastInstantOf(ended: Contract): Instant {
  return Math.max(ended.startsAt, endOf(ended) - 1);
}

function lastPhaseOf(ended: Contract): DatedPhase {
  return phaseAt(ended, lastInstantOf(ended));
}

function prepaymentsOf(ended: Contract): Prepayment[] {
  return feesIn(ended, { from: lastInstantOf(ended), to: endOf(ended) + 1 }).prepayments;
}

/** The periods that were running at its end, and still are at `at`. The end of a phase ends them all. */
function runningPeriods(ended: Contract, at: Instant): Span[] {
  const phase = lastPhaseOf(ended);
  if (phase.to <= at) return [];
  const inherited = ended.shares && phase.from === ended.startsAt ? [ended.shares] : [];
  return [...periodsAt(ended, lastInstantOf(ended)), ...inherited].filter(({ to }) => to > at);
}

/** The billing period, and the periods of all cards and allowances of the phase, none of them clipped. */
function periodsAt(contract: Contract, at: Instant): Span[] {
  const { anchor, billingCadence } = contract;
  const { key } = phaseAt(contract, at);
  const cadences = itemsOf(contract)
    .filter(({ phase }) => phase.key === key)
    .flatMap(({ card }) => [card.billingCadence ?? billingCadence, usagePeriodOf(card, billingCadence)]);
  return unique([billingCadence, ...cadences]).map((cadence) => periodAt(anchor, cadence, at));
}
