import type { Decimal } from '../../money/decimal.js';
import type { UnitPrice } from '../prices.js';
import type { Charge } from './lines.js';

export function unitCharges({ amount }: UnitPrice, quantity: Decimal): Charge[] {
  return quantity.isZero()
    ? []
    : [{ key: 'usage', kind: 'USAGE', name: 'Usage', quantity, unitAmount: amount }];
}
