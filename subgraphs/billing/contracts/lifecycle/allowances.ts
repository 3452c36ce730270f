import { allowanceOf } from '../../entitlements/coverage.js';
import type { AllowanceState } from '../../entitlements/engine/coverage.js';
import { isUsedUp } from '../../entitlements/engine/replay.js';
import { type Allowance, allowancesAt } from '../engine/allowances.js';
import type { Contract } from '../engine/contract.js';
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
  const { id, customerKey, proRatingConfig } = contract;
  const limitsCredit = ({ featureKey }: Allowance): boolean =>
    proRatingConfig.creditMode === 'TIME_OR_QUOTA' ||
    (!isMerchant(caller) && isUsedUp(catalog.aggregationOf(featureKey) ?? 'SUM'));
  const found: (Allowance & AllowanceState)[] = [];
  for (const allowance of allowancesAt(contract, now).filter(limitsCredit)) {
    const { featureKey, since } = allowance;
    const state = await allowanceOf(runtime, reader, { customerKey, featureKey }, id, since);
    if (state) found.push({ ...allowance, ...state });
  }
  return found;
}
