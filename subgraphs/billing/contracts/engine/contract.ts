import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { CouponDefinition } from '../../../../platform/pricing/coupons.js';
import type { Described } from '../../../../platform/pricing/meters.js';
import type { CatalogAddon, CatalogPlan, PlanTerms } from '../../../../platform/pricing/plans.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { type DurationParts, durationParts } from '../../../../platform/time/duration.js';
import {
  EARLIEST_INSTANT,
  type Instant,
  LATEST_INSTANT,
  type Period,
} from '../../../../platform/time/instant.js';

/** Stands for no end, so that spans need no special case. */
export const FOREVER: Instant = LATEST_INSTANT;

/** From `from` up to but not including `to`. */
export interface Span {
  from: Instant;
  to: Instant;
}

/** One rate card for some of a phase. An edit ends a version and starts another. */
export interface ItemVersion {
  /** The edit that added it, or 0 if the plan did. */
  revision: number;
  card: RateCard;
  /** Null is the phase's own start or end, which an edit may move. */
  from: Instant | null;
  to: Instant | null;
}

export interface ContractPhase extends Described {
  key: string;
  /** From the contract's `phasesFrom`, so that a month end clamps only once. */
  startsAfter: DurationParts;
  items: ItemVersion[];
}

/** A quantity that lasts until the next step. */
export interface QuantityStep {
  from: Instant;
  quantity: number;
}

export interface AddonPurchase {
  addon: CatalogAddon;
  /** Oldest first. */
  timeline: QuantityStep[];
}

/** A subscription's own copy of a coupon. */
export interface CouponTerms extends Pick<
  CouponDefinition,
  'code' | 'name' | 'percentOff' | 'amountOff' | 'currency' | 'planKeys'
> {
  /** How many billing periods it lasts. Null is forever. */
  periods: number | null;
}

/** Its span ends where it was removed or replaced. Its periods may run out sooner. */
export interface AppliedCoupon extends CouponTerms, Span {
  /** How many of its periods ended in earlier subscriptions. */
  periodsOver: number;
  /** When its first period here began, if that was in an earlier subscription. */
  runningSince: Instant | null;
}

/** The free units that one stretch of usage had, in a period that runs until `cycleEnd`. */
export interface FreeUnits {
  featureKey: string;
  cycleEnd: Instant;
  spans: (Span & { quantity: DecimalText })[];
}

/** The least that one fee comes to, however little of its time was served. */
export interface Floor {
  chargeId: string;
  /** See `Prepayment`. */
  fee: string;
  card: RateCard;
  from: Instant;
  cycleEnd: Instant;
  amount: DecimalText;
  /** Set where `amount` is only for the time until then. What is served later costs as usual. */
  through?: Instant;
}

/** What was charged for a fee beyond the time served. Having the same fee again in that period uses it up. */
export interface Prepayment {
  /** Names the fee and its period, in whichever subscription. */
  fee: string;
  cycleEnd: Instant;
  amount: DecimalText;
}

/** What 0.1.0 wrote in place of `floors`, `shares` and the rule that every debt follows the customer. */
interface EarlierTerms {
  /** The share of the running period's fees that an early end left owed. */
  keptShare?: DecimalText | null;
  /** What the subscriptions that it replaced had of the period in which it started. */
  inheritedUnits?: FreeUnits[];
  /** The only other subscriptions whose failed payments make it past due. */
  inheritedDebts?: string[];
}

/** A native subscription: its own copy of a plan, with all that has been done to it. */
export interface Contract extends Omit<PlanTerms, 'phases'>, EarlierTerms {
  id: string;
  customerKey: string;
  /** Null for an inline plan. */
  plan: Pick<CatalogPlan, 'id' | 'key' | 'version' | 'selfService' | 'addons'> | null;
  createdAt: Instant;
  startsAt: Instant;
  endsAt: Instant | null;
  canceledAt: Instant | null;
  anchor: Instant;
  /** Its start, unless a migration has carried a running phase over. */
  phasesFrom: Instant;
  phases: ContractPhase[];
  addons: AddonPurchase[];
  /** Oldest first. Until the first step it has one seat. */
  seats?: QuantityStep[];
  /** Oldest first. They never overlap. */
  coupons?: AppliedCoupon[];
  /** How many edits it has had. */
  revision: number;
  floors: Floor[];
  /** From the subscriptions before it. */
  prepayments: Prepayment[];
  /** Holds all the periods that it shares with earlier subscriptions. Null if it began its own. */
  shares: Span | null;
  /**
   * Charges that began before this were cut by 0.1.0, which billed each as a period of its own. They join no accrual.
   * The name is stored, and has nothing to do with credit pools.
   */
  pooledFrom: Instant;
  /** A change ended it, but it owes its periods' minimums as if it had been canceled. */
  keepsPeriod?: boolean;
  /** Whether the customer started it, and not the merchant. */
  isOwnChoice: boolean;
  /** Its cancellation removed a migration, so only the merchant may take that back. */
  isRetired: boolean;
  pastDueAt: Instant | null;
  previousId: string | null;
  nextId: string | null;
}

export type Opening = Pick<
  Contract,
  'id' | 'customerKey' | 'plan' | 'createdAt' | 'startsAt' | 'anchor' | 'phasesFrom'
>;

const NO_TIME: DurationParts = { months: 0, milliseconds: 0 };

const ALWAYS: Instant = EARLIEST_INSTANT;
const NO_HISTORY = { floors: [], prepayments: [], shares: null, isOwnChoice: false, isRetired: false };

/** A stored contract, with the fields that 0.1.0 did not write. */
export function completed(stored: Contract): Contract {
  return 'floors' in (stored as object)
    ? stored
    : Object.assign({ ...NO_HISTORY, pooledFrom: FOREVER }, stored);
}

/** Whether it replaced a subscription just as that one's phase ended, and so begins new periods as a phase does. */
export function opensPhase({ previousId, shares, pooledFrom }: Contract): boolean {
  return previousId !== null && shares === null && pooledFrom === ALWAYS;
}

/** The phases before `startingPhase`, an index, get no time. That one began `startOffset` after `phasesFrom`. */
export function openContract(
  terms: PlanTerms,
  opening: Opening,
  startingPhase = 0,
  startOffset = NO_TIME,
): Contract {
  const { name, description, metadata, currency, billingCadence, proRatingConfig } = terms;
  let offset = startOffset;
  const phases = terms.phases.map(({ rateCards, duration, ...phase }, index): ContractPhase => {
    const startsAfter = offset;
    if (duration !== null && index >= startingPhase) offset = shifted(offset, durationParts(duration));
    const items = rateCards.map((card) => ({ revision: 0, card, from: null, to: null }));
    return { ...phase, startsAfter, items };
  });
  return {
    ...opening,
    name,
    description,
    metadata,
    currency,
    billingCadence,
    proRatingConfig,
    phases,
    addons: [],
    revision: 0,
    endsAt: null,
    canceledAt: null,
    ...NO_HISTORY,
    pooledFrom: ALWAYS,
    pastDueAt: null,
    previousId: null,
    nextId: null,
  };
}

export function shifted(offset: DurationParts, by: DurationParts, times = 1): DurationParts {
  return {
    months: offset.months + by.months * times,
    milliseconds: offset.milliseconds + by.milliseconds * times,
  };
}

/** All the cards that it has had or will have, with its add-ons' apart. */
export function cardsOf({ phases, addons }: Contract): RateCard[] {
  return [
    ...phases.flatMap(({ items }) => items.map(({ card }) => card)),
    ...addons.flatMap(({ addon }) => addon.rateCards),
  ];
}

export function endOf(contract: Contract): Instant {
  return contract.endsAt ?? FOREVER;
}

/** The part of `span` within `bounds`. It may be empty. */
export function clipped<Item extends Span>(span: Item, bounds: Span): Item {
  if (bounds.from <= span.from && span.to <= bounds.to) return span;
  return { ...span, from: Math.max(span.from, bounds.from), to: Math.min(span.to, bounds.to) };
}

/** The shortest span that holds them all. */
export function hullOf(spans: readonly Span[]): Span {
  return { from: Math.min(...spans.map(({ from }) => from)), to: Math.max(...spans.map(({ to }) => to)) };
}

export function hasLength({ from, to }: Span): boolean {
  return from < to;
}

export function holds({ from, to }: Span, at: Instant): boolean {
  return from <= at && at < to;
}

export function asPeriod({ from, to }: Span): Period {
  return { from, to: to === FOREVER ? null : to };
}
