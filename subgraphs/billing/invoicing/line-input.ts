import { type Problem, Rejection } from '../../../platform/errors.js';
import type { InputReview } from '../../../platform/input-review.js';
import { Decimal, type DecimalText } from '../../../platform/money/decimal.js';
import { reviewQuantity } from '../../../platform/money/quantity.js';
import { roundToSubunit } from '../../../platform/money/money.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readDiscounts, readPrice } from '../../../platform/pricing/document/read-price.js';
import { ratePeriod } from '../../../platform/pricing/rating/rate.js';
import type { Instant } from '../../../platform/time/instant.js';
import { lineOf } from './draft.js';
import type { Line } from './invoice.js';
import { detailsOf, type LineDetail } from './lines.js';
import type { InvoiceLineInput } from './pending/types.js';

/** The most lines that a draft may be edited to hold, and the most one-off lines that wait for one customer. */
export const MAX_LINES = 500;

export function unitDetails(
  name: string,
  quantity: DecimalText,
  unitAmount: DecimalText,
  currency: string,
): LineDetail[] {
  const amount = roundToSubunit(new Decimal(quantity).times(unitAmount), currency).toFixed();
  return [{ kind: 'CHARGE', name, quantity, unitAmount, amount }];
}

export function reviewLineText(
  review: InputReview,
  line: Partial<Record<'name' | 'description' | 'quantity', string | null>>,
): void {
  review.name('name', line.name, 256);
  review.text('description', line.description, 1000);
  reviewQuantity(review, 'quantity', line.quantity);
  review.check(
    new Decimal(line.quantity ?? 1).gte(0),
    'quantity',
    "A quantity can't be negative. For a credit, give a negative `unitAmount`.",
  );
}

/** Prices the lines in the argument `field`, one by one. They mean nothing unless the review then concludes. */
export function* readLines(
  review: InputReview,
  field: string,
  inputs: readonly InvoiceLineInput[],
  currency: string,
  now: Instant,
): Generator<Line> {
  review.check(inputs.length <= MAX_LINES, field, `Give at most ${MAX_LINES} lines.`);
  for (const [index, input] of inputs.slice(0, MAX_LINES).entries())
    yield readLine(review.within(field, index), input, currency, now);
}

function readLine(review: InputReview, input: InvoiceLineInput, currency: string, now: Instant): Line {
  const { name, description, unitAmount, price, discounts, taxConfig, period } = input;
  const quantity = input.quantity ?? '1';
  reviewLineText(review, input);
  review.check(
    (unitAmount == null) !== (price == null),
    'unitAmount',
    'Give either `unitAmount` or `price`.',
  );
  review.check(discounts == null || price != null, 'discounts', 'Discounts need a `price`.');
  review.check(
    price?.type !== 'FLAT' || quantity === '1',
    'quantity',
    'A flat price is charged once. For several, give `unitAmount`.',
  );
  review.check(!period || period.from <= period.to, 'period', "A period can't end before it starts.");
  review.within('taxConfig').name('code', taxConfig?.code);
  review.within('taxConfig').name('stripeCode', taxConfig?.stripeCode);
  return lineOf({
    source: null,
    subscriptionId: null,
    name,
    description: description ?? null,
    period: period ? { from: period.from, to: period.to } : null,
    quantity,
    invoiceAt: input.invoiceAt ?? now,
    details: price
      ? ratedDetails(review, input, quantity, currency)
      : unitDetails(name, quantity, unitAmount ?? '0', currency),
    tax: taxConfig
      ? { behavior: taxConfig.behavior, code: taxConfig.code, stripeCode: taxConfig.stripeCode }
      : null,
  });
}

function ratedDetails(
  review: InputReview,
  line: InvoiceLineInput,
  quantity: DecimalText,
  currency: string,
): LineDetail[] {
  try {
    const { price, discounts } = parseInput({ price: line.price, discounts: line.discounts }, [], (input) => {
      const fields = input.fields('price', 'discounts');
      const read = readPrice(fields.price);
      return { price: read, discounts: readDiscounts(fields.discounts, read) };
    });
    return price ? detailsOf(ratePeriod({ currency, price, discounts, quantity })) : [];
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    for (const problem of error.problems) adopt(review, problem);
    return [];
  }
}

function adopt(review: InputReview, { field, message, code }: Problem): void {
  review.within(...(field ?? []).slice(0, -1)).check(false, field?.at(-1) ?? 'price', message, code);
}
