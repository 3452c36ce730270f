import type { InputReview } from '../input-review.js';
import { Decimal, type DecimalText } from './decimal.js';

/** It holds any 64-bit counter. More is a mistake, and must not reach a balance or an invoice. */
const MAX_QUANTITY = new Decimal('1e20');

export const QUANTITY_RULE = 'a quantity of at most 10^20';

/** For what comes in. Sums, and values that are already stored, may be larger. */
export function isQuantity(value: Decimal | DecimalText): boolean {
  return MAX_QUANTITY.gte(new Decimal(value).abs());
}

export function reviewQuantity(
  review: InputReview,
  field: string,
  value: DecimalText | null | undefined,
): void {
  review.check(value == null || isQuantity(value), field, `\`${field}\` must be ${QUANTITY_RULE}.`);
}
