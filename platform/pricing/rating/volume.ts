import type { Decimal } from '../../money/decimal.js';
import type { TieredPrice } from '../prices.js';
import type { Charge, PeriodPart } from './lines.js';
import { numberTiers, tierFlatCharges, tierUsageCharges } from './tiers.js';

/** The one tier that holds the period's usage so far prices all of the quantity. */
export function volumeCharges(
  { tiers }: TieredPrice,
  quantity: Decimal,
  { ranges, share }: PeriodPart,
): Charge[] {
  const reached = ranges.at(-1)?.upTo ?? quantity;
  const tier = numberTiers(tiers).find(({ upToAmount }) => upToAmount === null || reached.lte(upToAmount));
  if (!tier) throw new RangeError('The last tier of a price must be open-ended.');
  return [...tierFlatCharges(tier, share), ...tierUsageCharges(tier, quantity)];
}
