import { Decimal, sum, ZERO } from '../../money/decimal.js';
import type { TieredPrice } from '../prices.js';
import type { Charge, PeriodPart } from './lines.js';
import { numberTiers, tierFlatCharges, tierUsageCharges } from './tiers.js';

/** Each tier that is reached prices the units that fall in it. The first is reached even with no usage. */
export function graduatedCharges(
  { tiers }: TieredPrice,
  { ranges, share, shareBefore }: PeriodPart,
): Charge[] {
  const [start, end] = [ranges[0]?.above ?? ZERO, ranges.at(-1)?.upTo ?? ZERO];
  return numberTiers(tiers)
    .filter((tier) => tier.number === 1 || end.greaterThan(tier.above))
    .flatMap((tier) => {
      const units = ranges.map(({ above, upTo }) =>
        Decimal.max(ZERO, Decimal.min(upTo, tier.upToAmount ?? upTo).minus(Decimal.max(above, tier.above))),
      );
      // Whoever first reaches a tier pays its flat fee for the time before too, as in an uncut period.
      const wasReached = tier.number === 1 || start.greaterThan(tier.above);
      return [
        ...tierUsageCharges(tier, sum(units)),
        ...tierFlatCharges(tier, wasReached ? share : share.plus(shareBefore)),
      ];
    });
}
