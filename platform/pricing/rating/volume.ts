import type { Decimal } from '../../money/decimal.js';
import type { TieredPrice } from '../prices.js';
import type { Charge } from './lines.js';
import { numberTiers, tierFlatCharges, tierUsageCharges } from './tiers.js';

/** The one tier that holds the quantity prices all of it. */
export function volumeCharges({ tiers }: TieredPrice, quantity: Decimal): Charge[] {
  const tier = numberTiers(tiers).find(({ upToAmount }) => upToAmount === null || quantity.lte(upToAmount));
  if (!tier) throw new RangeError('The last tier of a price must be open-ended.');
  return [...tierFlatCharges(tier), ...tierUsageCharges(tier, quantity)];
}
