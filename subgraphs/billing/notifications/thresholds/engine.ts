import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';

export type ThresholdType = 'USAGE_VALUE' | 'USAGE_PERCENTAGE' | 'BALANCE_VALUE';

export interface Threshold {
  type: ThresholdType;
  value: DecimalText;
}

export interface Quantities {
  usage: DecimalText;
  balance: DecimalText;
  /** The balance, and what has been burnt in this period. */
  totalAvailable: DecimalText;
}

export function nameOf({ type, value }: Threshold): string {
  return `${type} ${value}`;
}

/** How far past the threshold the entitlement is, in its own unit: zero at equality, negative before. */
function excessOver({ type, value }: Threshold, { usage, balance, totalAvailable }: Quantities): Decimal {
  if (type === 'BALANCE_VALUE') return new Decimal(value).minus(balance);
  const mark = type === 'USAGE_VALUE' ? value : new Decimal(totalAvailable).times(value).dividedBy(100);
  return new Decimal(usage).minus(mark);
}

export function isReached(threshold: Threshold, quantities: Quantities): boolean {
  // With nothing granted there is no share to use up and no balance to run down.
  if (threshold.type !== 'USAGE_VALUE' && new Decimal(quantities.totalAvailable).isZero()) return false;
  return excessOver(threshold, quantities).greaterThanOrEqualTo(0);
}

/**
 * What to announce: the highest usage threshold and the lowest balance threshold that are reached, unless
 * they are among those `sent` in this period. One that was jumped over is no news.
 */
export function thresholdsToSend(
  thresholds: readonly Threshold[],
  quantities: Quantities,
  sent: readonly string[],
): Threshold[] {
  const latestFirst = thresholds
    .filter((threshold) => isReached(threshold, quantities))
    .sort((left, right) => excessOver(left, quantities).comparedTo(excessOver(right, quantities)));
  return [
    latestFirst.find(({ type }) => type !== 'BALANCE_VALUE'),
    latestFirst.find(({ type }) => type === 'BALANCE_VALUE'),
  ].flatMap((threshold) => (threshold && !sent.includes(nameOf(threshold)) ? [threshold] : []));
}
