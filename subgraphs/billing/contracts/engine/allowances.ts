import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { AllowanceState } from '../../entitlements/engine/coverage.js';
import { termsOfTemplate } from '../../entitlements/sources/templates.js';
import type { NewSource } from '../../entitlements/tables.js';
import { asPeriod, clipped, type Contract, endOf, hasLength, holds, opensPhase } from './contract.js';
import { itemsOf } from './items.js';
import { type AllowanceUse, freeUnitsOfSeats } from './kept.js';
import { phaseAt } from './periods.js';
import type { Meters } from './usage.js';

// What a contract grants, and how much of that is spent.

export interface Allowance {
  featureKey: string;
  amount: Decimal;
  /** The length of its usage period. */
  interval: Duration;
  /** When its phase's part of the running usage period began. */
  since: Instant;
  earlier: AllowanceUse['earlier'];
  /** Whether it is a card's free units for each seat, which have no balance. */
  isFreeUnits: boolean;
}

export function allowancesAt(
  contract: Contract,
  now: Instant,
  earlier: readonly Contract[] = [],
): Allowance[] {
  const [first] = earlier;
  const begun = first && phaseAt(first, Math.max(first.startsAt, endOf(first) - 1)).from;
  return itemsOf(contract)
    .filter((item) => holds(item, now))
    .flatMap(({ card, phase }) => {
      const { featureKey, entitlementTemplate: template } = card;
      const allowance = (amount: Decimal, interval: Duration, isFreeUnits: boolean): Allowance[] => {
        const since = Math.max(begun ?? phase.from, periodAt(contract.anchor, interval, now).from);
        return featureKey !== null && amount.gt(0)
          ? [{ featureKey, amount, interval, since, earlier, isFreeUnits }]
          : [];
      };
      const granted = new Decimal((template?.type === 'METERED' && template.issueAfterReset) || 0);
      return [
        ...allowance(granted, usagePeriodOf(card, contract.billingCadence), false),
        ...allowance(freeUnitsOfSeats(card), card.billingCadence ?? contract.billingCadence, true),
      ];
    });
}

/** How much of the free units the usage before `now` has spent. What was billed before they grew spends none. */
export async function freeUnitsIn(
  contract: Contract,
  { featureKey, amount, since, earlier }: Allowance,
  measure: Meters['measure'],
  now: Instant,
): Promise<AllowanceState> {
  const items = [...earlier, contract].flatMap((each) =>
    itemsOf(each)
      .filter(({ card }) => card.featureKey === featureKey)
      .map((item) => clipped(item, { from: since, to: Math.min(now, endOf(each)) }))
      .filter(hasLength),
  );
  const sofar = await measure(
    featureKey,
    items.map(({ to }) => ({ from: since, to })),
  );
  const all = items.reduce((spent, { card }, index) => {
    const used = (sofar[index] ?? ZERO).minus(sofar[index - 1] ?? 0);
    return Decimal.max(spent, Decimal.min(card.discounts.usage ?? 0, spent.plus(used)));
  }, ZERO);
  const spent = Decimal.min(all, amount);
  return { spent, left: amount.minus(spent) };
}

/** What is spent of the part of each allowance that `kept` does not have. That part is the last to be spent. */
export function usesOf(
  held: readonly (Allowance & AllowanceState)[],
  kept: readonly Allowance[] = [],
): AllowanceUse[] {
  return held.flatMap(({ featureKey, amount, interval, earlier, isFreeUnits, left, spent }) => {
    const rest = kept.find((each) => each.featureKey === featureKey && each.isFreeUnits === isFreeUnits);
    const removed = amount.minus(rest?.amount ?? 0);
    const used = Decimal.min(spent, removed.minus(left));
    return used.gt(0) ? [{ featureKey, interval, earlier, spent: used.dividedBy(used.plus(left)) }] : [];
  });
}

export function sourcesOf(contract: Contract): NewSource[] {
  const { startsAt, anchor, billingCadence } = contract;
  const items = itemsOf(contract).map((item) => clipped(item, { from: startsAt, to: endOf(contract) }));
  return items.filter(hasLength).flatMap(({ card, phase, revision, ...span }): NewSource[] => {
    if (card.featureKey === null || card.entitlementTemplate === null) return [];
    const terms = termsOfTemplate(card.entitlementTemplate, card.billingCadence ?? billingCadence, anchor);
    return [
      {
        ...asPeriod(span),
        kind: revision === null ? 'ADDON' : 'SUBSCRIPTION',
        featureKey: card.featureKey,
        terms: card.billsOverageOnly && terms.type === 'METERED' ? { ...terms, billsOverage: true } : terms,
        startsAfresh: span.from === phase.from && (phase.from > startsAt || opensPhase(contract)),
      },
    ];
  });
}
