import { Decimal } from '../../money/decimal.js';
import type { TieredPrice } from '../prices.js';
import type { Charge } from './lines.js';
import { numberTiers, tierFlatCharges, tierUsageCharges } from './tiers.js';

/** Each tier that is reached prices its own share. The first is reached even with no usage. */
export function graduatedCharges({ tiers }: TieredPrice, quantity: Decimal): Charge[] {
  return numberTiers(tiers)
    .filter((tier) => tier.number === 1 || quantity.greaterThan(tier.above))
    .flatMap((tier) => {
      const share = Decimal.min(quantity, tier.upToAmount ?? quantity).minus(tier.above);
      return [...tierUsageCharges(tier, share), ...tierFlatCharges(tier)];
    });
}
