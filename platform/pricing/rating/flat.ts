import { Decimal } from '../../money/decimal.js';
import type { FlatPrice } from '../prices.js';
import type { Charge } from './lines.js';

export function flatCharges({ amount }: FlatPrice): Charge[] {
  return [{ key: 'flat', kind: 'FLAT', name: 'Flat fee', quantity: new Decimal(1), unitAmount: amount }];
}
