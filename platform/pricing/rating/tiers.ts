import { Decimal, type DecimalText } from '../../money/decimal.js';
import type { PriceTier } from '../prices.js';
import type { Charge } from './lines.js';

/** A tier covers the quantities over `above`, up to and including `upToAmount`. */
export interface NumberedTier extends PriceTier {
  number: number;
  above: DecimalText;
}

export function numberTiers(tiers: readonly PriceTier[]): NumberedTier[] {
  return tiers.map((tier, index) => ({
    ...tier,
    number: index + 1,
    above: tiers[index - 1]?.upToAmount ?? '0',
  }));
}

export function tierUsageCharges(tier: NumberedTier, quantity: Decimal): Charge[] {
  if (tier.unitPrice === null || quantity.isZero()) return [];
  const key = `tier_${tier.number}_usage`;
  return [{ key, kind: 'USAGE', name: nameOf(tier), quantity, unitAmount: tier.unitPrice }];
}

export function tierFlatCharges(tier: NumberedTier, share: Decimal): Charge[] {
  if (tier.flatPrice === null) return [];
  const [key, name] = [`tier_${tier.number}_flat`, `${nameOf(tier)}, flat fee`];
  return [{ key, kind: 'FLAT', name, quantity: new Decimal(1), unitAmount: tier.flatPrice, share }];
}

function nameOf({ number, above, upToAmount }: NumberedTier): string {
  const bounds = [number > 1 && `over ${above}`, upToAmount !== null && `up to ${upToAmount}`].filter(
    Boolean,
  );
  return bounds.length > 0 ? `Tier ${number} (${bounds.join(', ')})` : `Tier ${number}`;
}
