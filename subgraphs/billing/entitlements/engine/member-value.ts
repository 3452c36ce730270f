import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { CreditCost } from '../../usage/credit-pools/costs.js';
import { keepsOutOfPool } from './timeline.js';
import type { EntitlementValue } from './value.js';

/** Where credits that are taken do not divide by the cost. */
const TAKEN_DECIMALS = 6;

export function poolPays(own: EntitlementValue | null, pool: EntitlementValue): boolean {
  return pool.type !== null && !own?.hasAccess && !own?.sources.some(keepsOutOfPool);
}

/**
 * A credit pool's value as one feature that it pays for sees it. `usage` is that feature's own. What is left is
 * rounded down to whole units and what is taken is rounded up, so that nothing is promised that can't be paid.
 */
export function memberValue(
  pool: EntitlementValue,
  featureKey: string,
  creditCost: CreditCost,
): EntitlementValue {
  const value = Object.assign({}, pool);
  value.creditCost = creditCost;
  if (pool.type !== 'METERED') return value;

  const { cost } = creditCost;
  const left = (credits: DecimalText | null): DecimalText | null =>
    credits && new Decimal(credits).dividedToIntegerBy(cost).toFixed();
  const taken = (credits: DecimalText | null): DecimalText | null =>
    credits === null || credits === '0'
      ? credits
      : new Decimal(credits).dividedBy(cost).toDecimalPlaces(TAKEN_DECIMALS, Decimal.ROUND_UP).toFixed();
  value.balance = left(pool.balance);
  value.totalAvailable = left(pool.totalAvailable);
  value.reserved = taken(pool.reserved);
  value.overage = taken(pool.overage);
  value.usage = pool.memberUsage?.get(featureKey) ?? '0';
  value.hasAccess = pool.isSoftLimit === true || value.balance !== '0';
  return value;
}
