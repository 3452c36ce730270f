import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import type { Instant } from '../../../../platform/time/instant.js';

/** What some events come to. Tallies combine in any order to the same result. */
export interface Tally {
  firstAt: Instant;
  lastAt: Instant;
  count: number;
  /** The least, greatest or latest value where the aggregation asks for it, else the sum. */
  value: DecimalText;
  /** The order of arrival, which decides the latest of the events at one instant. */
  position: number;
}

export function tallyAt(at: Instant, value: DecimalText, position = 0): Tally {
  return { firstAt: at, lastAt: at, count: 1, value, position };
}

export function combine(aggregation: Aggregation, left: Tally | undefined, right: Tally): Tally {
  if (!left) return right;
  const latest = (left.lastAt - right.lastAt || left.position - right.position) > 0 ? left : right;
  return {
    firstAt: Math.min(left.firstAt, right.firstAt),
    lastAt: latest.lastAt,
    count: left.count + right.count,
    value: aggregation === 'LATEST' ? latest.value : combineValues(aggregation, left.value, right.value),
    position: latest.position,
  };
}

/** Any two of these add up exactly in a double. */
const SMALL_INTEGER = /^-?\d{1,15}$/;

function combineValues(aggregation: Aggregation, left: DecimalText, right: DecimalText): DecimalText {
  if (aggregation === 'MIN') return new Decimal(left).lessThan(right) ? left : right;
  if (aggregation === 'MAX') return new Decimal(left).greaterThan(right) ? left : right;
  if (SMALL_INTEGER.test(left) && SMALL_INTEGER.test(right)) return String(Number(left) + Number(right));
  return new Decimal(left).plus(right).toFixed();
}

const AVERAGE_DECIMALS = 40;

/** Turns tallies into the figure that a meter reports. With none, that is zero. */
export class Total {
  private tally?: Tally;
  private distinct?: Set<string | undefined>;

  constructor(private readonly aggregation: Aggregation) {}

  /** `distinctValue` is what the events have in common on a UNIQUE_COUNT meter. */
  add(tally: Tally, distinctValue?: string): void {
    if (this.aggregation === 'UNIQUE_COUNT') (this.distinct ??= new Set()).add(distinctValue);
    else this.tally = combine(this.aggregation, this.tally, tally);
  }

  get value(): Decimal {
    if (!this.tally) return new Decimal(this.distinct?.size ?? 0);
    const value = new Decimal(this.tally.value);
    return this.aggregation === 'AVG'
      ? value.dividedBy(this.tally.count).toDecimalPlaces(AVERAGE_DECIMALS)
      : value;
  }
}
