import { allowanceOf } from '../../entitlements/coverage.js';
import type { AllowanceState } from '../../entitlements/engine/coverage.js';
import { isUsedUp } from '../../entitlements/engine/replay.js';
import { measureUsage } from '../../usage/measure.js';
import { type Allowance, allowancesAt, freeUnitsIn } from '../engine/allowances.js';
import type { Contract } from '../engine/contract.js';
import { migratedFrom } from '../engine/handover.js';
import type { Meters } from '../engine/usage.js';
import { contractsSince } from '../store.js';
import { isMerchant } from './access.js';
import type { Scene } from './action.js';

/**
 * The subscription's allowances that limit a credit, as they stand. A plan may ask for that limit. Customers
 * who serve themselves always have it, on whatever can be used up.
 */
export async function limitingAllowances(
  { runtime, reader, caller, catalog, now }: Scene,
  contract: Contract,
): Promise<(Allowance & AllowanceState)[]> {
  const { id, customerKey, proRatingConfig, shares } = contract;
  const others = shares && shares.to > now ? await contractsSince(reader, customerKey, shares.from) : [];
  const earlier = migratedFrom(contract, others, now);
  const limitsCredit = ({ featureKey, isFreeUnits }: Allowance): boolean => {
    const isAsked = proRatingConfig.creditMode === 'TIME_OR_QUOTA';
    return isUsedUp(catalog.aggregationOf(featureKey) ?? 'SUM')
      ? isAsked || !isMerchant(caller)
      : isAsked && !isFreeUnits;
  };
  const measure: Meters['measure'] = (featureKey, spans) =>
    measureUsage(
      runtime,
      reader,
      catalog,
      spans.map((span) => ({ ...span, customerKey, featureKey })),
    );
  const found: (Allowance & AllowanceState)[] = [];
  for (const allowance of allowancesAt(contract, now, earlier).filter(limitsCredit)) {
    const { featureKey, since } = allowance;
    const state = allowance.isFreeUnits
      ? await freeUnitsIn(contract, allowance, measure, now)
      : await allowanceOf(runtime, reader, { customerKey, featureKey }, id, since);
    if (state) found.push({ ...allowance, ...state });
  }
  return found;
}
