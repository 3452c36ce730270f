import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Described } from '../../../../platform/pricing/meters.js';
import type { CatalogAddon, CatalogPlan, PlanTerms } from '../../../../platform/pricing/plans.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { type DurationParts, durationParts } from '../../../../platform/time/duration.js';
import { type Instant, LATEST_INSTANT, type Period } from '../../../../platform/time/instant.js';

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

export interface AddonPurchase {
  addon: CatalogAddon;
  /** Oldest first. Each quantity lasts until the next. */
  timeline: { from: Instant; quantity: number }[];
}

/** The free units that one stretch of usage had, in a period that runs until `cycleEnd`. */
export interface FreeUnits {
  featureKey: string;
  cycleEnd: Instant;
  spans: (Span & { quantity: DecimalText })[];
}

/** A native subscription: its own copy of a plan, with all that has been done to it. */
export interface Contract extends Omit<PlanTerms, 'phases'> {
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
  /** How many edits it has had. */
  revision: number;
  /** The share of the running period's fees that an early end leaves owed, however little time was served. */
  keptShare: DecimalText | null;
  /** What the subscriptions that it replaced had of the period in which it started. */
  inheritedUnits: FreeUnits[];
  /** The subscriptions that it replaced, whose failed payments make it past due too. */
  inheritedDebts: string[];
  pastDueAt: Instant | null;
  previousId: string | null;
  nextId: string | null;
}

export type Opening = Pick<
  Contract,
  'id' | 'customerKey' | 'plan' | 'createdAt' | 'startsAt' | 'anchor' | 'phasesFrom'
>;

const NO_TIME: DurationParts = { months: 0, milliseconds: 0 };

/** The phases before `startingPhase`, an index, get no time. */
export function openContract(terms: PlanTerms, opening: Opening, startingPhase = 0): Contract {
  const { name, description, metadata, currency, billingCadence, proRatingConfig } = terms;
  let offset = NO_TIME;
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
    keptShare: null,
    inheritedUnits: [],
    inheritedDebts: [],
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

export function endOf(contract: Contract): Instant {
  return contract.endsAt ?? FOREVER;
}

/** The part of `span` within `bounds`. It may be empty. */
export function clipped<Item extends Span>(span: Item, bounds: Span): Item {
  return { ...span, from: Math.max(span.from, bounds.from), to: Math.min(span.to, bounds.to) };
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
