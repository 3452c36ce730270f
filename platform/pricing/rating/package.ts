import type { Decimal } from '../../money/decimal.js';
import type { PackagePrice } from '../prices.js';
import type { Charge } from './lines.js';

/** A package that is begun is paid in full. */
export function packageCharges({ amount, quantityPerPackage }: PackagePrice, quantity: Decimal): Charge[] {
  if (quantity.isZero()) return [];
  const packages = quantity.dividedBy(quantityPerPackage).ceil();
  const name = `Packages of ${quantityPerPackage}`;
  return [{ key: 'usage', kind: 'USAGE', name, quantity: packages, unitAmount: amount }];
}
