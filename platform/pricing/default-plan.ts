import type { Instant } from '../time/instant.js';
import type { CatalogPlan } from './plans.js';

/** A version that was, is or will be the default plan, from `from` until just before `to`. */
export interface DefaultSpan {
  plan: CatalogPlan;
  from: Instant;
  to: Instant | null;
}

/** Earliest first. The catalog refuses any change that would make two of them overlap. */
export function defaultSpansOf(plans: readonly CatalogPlan[]): DefaultSpan[] {
  return plans
    .flatMap((plan) => {
      const { isDefault, effectiveFrom: from, effectiveTo: to } = plan;
      return isDefault && from !== null && from < (to ?? Infinity) ? { plan, from, to } : [];
    })
    .sort((left, right) => left.from - right.from);
}
