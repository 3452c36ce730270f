import { Decimal } from '../../../../platform/money/decimal.js';
import { usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { AllowanceState } from '../../entitlements/engine/coverage.js';
import { termsOfTemplate } from '../../entitlements/sources/templates.js';
import type { NewSource } from '../../entitlements/tables.js';
import { asPeriod, clipped, type Contract, endOf, hasLength, holds, opensPhase } from './contract.js';
import { itemsOf } from './items.js';
import type { AllowanceUse } from './kept.js';

// What a contract grants, and how much of that is spent.

export interface Allowance {
  featureKey: string;
  amount: Decimal;
  /** The length of its usage period. */
  interval: Duration;
  /** When the contract's part of the running usage period began. */
  since: Instant;
}

export function allowancesAt(contract: Contract, now: Instant): Allowance[] {
  return itemsOf(contract)
    .filter((item) => holds(item, now))
    .flatMap(({ card, phase }) => {
      const { featureKey, entitlementTemplate: template } = card;
      const amount = new Decimal((template?.type === 'METERED' && template.issueAfterReset) || 0);
      const interval = usagePeriodOf(card, contract.billingCadence);
      const since = Math.max(phase.from, periodAt(contract.anchor, interval, now).from);
      return featureKey !== null && amount.gt(0) ? [{ featureKey, amount, interval, since }] : [];
    });
}

/** What is spent of the part of each allowance that `kept` does not have. That part is the last to be spent. */
export function usesOf(
  held: readonly (Allowance & AllowanceState)[],
  kept: readonly Allowance[] = [],
): AllowanceUse[] {
  return held.flatMap(({ featureKey, amount, interval, left, spent }) => {
    const removed = amount.minus(kept.find((each) => each.featureKey === featureKey)?.amount ?? 0);
    const used = Decimal.min(spent, removed.minus(left));
    return used.gt(0) ? [{ featureKey, interval, spent: used.dividedBy(used.plus(left)) }] : [];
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
