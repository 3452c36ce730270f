import type { BatcherLimits } from '../../../../platform/database/batcher.js';
import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../../platform/money/quantity.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import { sha256 } from '../../../../platform/text.js';
import { isAdditive } from '../engine/replay.js';
import type { EntitlementKey } from '../tables.js';

// What spends and reservations have in common before they reach the till.

const MAX_IDEMPOTENCY_KEY_LENGTH = 255;

/** Requests that wait together share one lock, one reading of each balance and one commit. */
export const BATCH_LIMITS: BatcherLimits = { batchSize: 400, waiting: 10_000 };

export const WHOLE_AMOUNTS = 'A COUNT meter takes whole amounts.';

interface SpendingInput extends EntitlementKey {
  amount: DecimalText;
  idempotencyKey: string;
}

/** Stands for the idempotency key. */
export function idOfRequest({ customerKey, featureKey, idempotencyKey }: SpendingInput): string {
  return sha256(JSON.stringify([customerKey, featureKey, idempotencyKey]));
}

/** The caller concludes the review. */
export function reviewSpending(
  catalog: Catalog,
  input: SpendingInput,
  verb: 'consumed' | 'reserved',
): InputReview {
  const { featureKey, amount } = input;
  const aggregation = catalog.aggregationOf(featureKey);
  const isKnown = catalog.feature(featureKey) !== null;
  const review = new InputReview(['input']);
  review.name('idempotencyKey', input.idempotencyKey, MAX_IDEMPOTENCY_KEY_LENGTH);
  review.check(isKnown, 'featureKey', `The catalog has no feature \`${featureKey}\`.`, 'NOT_FOUND');
  review.check(
    !isKnown || (aggregation !== null && isAdditive(aggregation)),
    'featureKey',
    `Only a credit pool, or a feature with a SUM or COUNT meter, can be ${verb}.`,
  );
  review.check(new Decimal(amount).gt(0), 'amount', 'The amount must be more than 0.');
  reviewQuantity(review, 'amount', amount);
  review.check(fitsMeter(catalog, featureKey, amount), 'amount', WHOLE_AMOUNTS);
  return review;
}

export function fitsMeter(catalog: Catalog, featureKey: string, amount: DecimalText): boolean {
  return catalog.aggregationOf(featureKey) !== 'COUNT' || new Decimal(amount).isInteger();
}

export function refuseOtherAmount(first: DecimalText, repeated: DecimalText): void {
  if (first === repeated) return;
  const message = `This key has already been used for an amount of ${first}.`;
  throw rejection('CONFLICT', ['input', 'idempotencyKey'], message);
}
