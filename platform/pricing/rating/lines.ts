import type { Decimal, DecimalText } from '../../money/decimal.js';

export type LineKind = 'FLAT' | 'USAGE' | 'MINIMUM';

/** What a price model asks for, before rounding and discounts. */
export interface Charge {
  /** Unique in a period and the same at any quantity: `flat`, `usage`, `tier_2_usage`, `tier_2_flat`, `minimum`. */
  key: string;
  kind: LineKind;
  /** For people, without the rate card's name, such as `Tier 2 (over 100, up to 500)`. */
  name: string;
  quantity: Decimal;
  unitAmount: DecimalText;
  /** The part of it that is owed, where that is not all. */
  share?: Decimal;
}

/** Where some usage stands in a period that other prices have a part of too. */
export interface PeriodPart {
  /** Its share of the period's time. */
  share: Decimal;
  /** The share that had passed when it began. */
  shareBefore: Decimal;
  /** The places of its billed units among all that the period has had, ascending. */
  ranges: readonly { above: Decimal; upTo: Decimal }[];
  /** Whether the usage is a level, such as seats, which costs only for as long as it is held. */
  isLevel: boolean;
}

export type DiscountReason = 'PERCENTAGE' | 'MAXIMUM';

export interface LineDiscount {
  reason: DiscountReason;
  amount: DecimalText;
}

/** `amount` is quantity × unit amount, rounded to the subunit; `total` is that less the discounts. */
export interface DetailedLine extends Omit<Charge, 'quantity' | 'share'> {
  quantity: DecimalText;
  amount: DecimalText;
  discounts: LineDiscount[];
  total: DecimalText;
}

/** `total` = `amount` + `chargesTotal` − `discountsTotal`, and is also the sum of the lines' totals. */
export interface RatedPeriod {
  lines: DetailedLine[];
  /** The usage that the usage discount made free. */
  freeQuantity: DecimalText;
  /** The usage that was priced. 1 for a flat price. */
  billedQuantity: DecimalText;
  /** All lines but the minimum's, before discounts. */
  amount: DecimalText;
  /** What was added to reach the minimum. */
  chargesTotal: DecimalText;
  discountsTotal: DecimalText;
  total: DecimalText;
}
