import { Decimal } from '../../../../platform/money/decimal.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { addParts, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import {
  clipped,
  type Contract,
  type ContractPhase,
  endOf,
  FOREVER,
  hasLength,
  type Span,
} from './contract.js';

export type DatedPhase = ContractPhase & Span;

/** Every phase, as if the subscription never ended. One that was skipped has no length. */
export function datedPhases({ phases, phasesFrom, startsAt }: Contract): DatedPhase[] {
  const starts = phases.map(({ startsAfter }) => Math.max(startsAt, addParts(phasesFrom, startsAfter)));
  // Spreading a phase and adding to it is many times slower, and everything that is billed comes through here.
  return phases.map(({ key, name, description, metadata, startsAfter, items }, index) => ({
    key,
    name,
    description,
    metadata,
    startsAfter,
    items,
    from: starts[index] ?? startsAt,
    to: starts[index + 1] ?? FOREVER,
  }));
}

/** Before the start, the phase that it will start in. */
export function phaseAt(contract: Contract, at: Instant): DatedPhase {
  const phase = datedPhases(contract).find((phase) => hasLength(phase) && at < phase.to);
  if (!phase) throw new RangeError(`Subscription ${contract.id} has no phase at ${at}.`);
  return phase;
}

/** The billing period that holds `at`, clipped to its phase and to the end. Outside its life, the nearest one. */
export function billingPeriodAt(contract: Contract, at: Instant): Span {
  const within = Math.max(contract.startsAt, Math.min(at, endOf(contract) - 1));
  const period = clipped(
    periodAt(contract.anchor, contract.billingCadence, within),
    phaseAt(contract, within),
  );
  return { from: period.from, to: Math.min(period.to, endOf(contract)) };
}

/** The first instant after `after` at which anything can fall due. Null once it has ended. */
export function nextBoundary(contract: Contract, after: Instant): Instant | null {
  if (after < contract.startsAt) return contract.startsAt;
  return after < endOf(contract) ? billingPeriodAt(contract, after).to : null;
}

/** A trial is the opening phases, short of the last, that are keyed `trial` or charge nothing. */
export function trialEndOf(contract: Contract): Instant | null {
  const firstPaid = datedPhases(contract).find((phase) => hasLength(phase) && !isTrial(phase));
  return firstPaid && firstPaid.from > contract.startsAt ? firstPaid.from : null;
}

function isTrial({ key, to, items }: DatedPhase): boolean {
  return to !== FOREVER && (key === 'trial' || items.every(({ card }) => isFree(card)));
}

export function isFree({ price }: RateCard): boolean {
  return price === null || (price.type === 'FLAT' && new Decimal(price.amount).isZero());
}
