import type { Decimal } from '../../money/decimal.js';
import type { DynamicPrice } from '../prices.js';
import type { Charge } from './lines.js';

export function dynamicCharges({ multiplier }: DynamicPrice, cost: Decimal): Charge[] {
  if (cost.isZero()) return [];
  return [{ key: 'usage', kind: 'USAGE', name: 'Metered cost', quantity: cost, unitAmount: multiplier }];
}
