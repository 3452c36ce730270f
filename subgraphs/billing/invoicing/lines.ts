import { Decimal, type DecimalText, sum } from '../../../platform/money/decimal.js';
import type { TaxConfig } from '../../../platform/pricing/rate-cards.js';
import type { DiscountReason, RatedPeriod } from '../../../platform/pricing/rating/lines.js';
import type { Instant, Period } from '../../../platform/time/instant.js';

export type DetailKind = 'CHARGE' | 'DISCOUNT' | 'COMMITMENT';

/** One step in the working of a line, such as a tier. */
export interface LineDetail {
  kind: DetailKind;
  name: string;
  quantity: DecimalText | null;
  unitAmount: DecimalText | null;
  /** Rounded to the subunit. Negative for a discount or a credit. */
  amount: DecimalText;
  /** Set on a coupon's discount. */
  couponCode?: string;
  /** No part of the price: it takes out tax that is not charged, or cuts a credit. Each check of a draft redoes it. */
  addedFor?: 'TAX' | 'CAP';
}

/** Whatever is missing is left to the billing profile. */
export type TaxSettings = Partial<TaxConfig>;

/** Something owed, priced but not yet taxed. */
export interface PricedLine {
  /** Where it comes from. Only its maker reads this. */
  source: string | null;
  subscriptionId: string | null;
  name: string;
  description?: string | null;
  featureKey?: string | null;
  period: Period | null;
  quantity: DecimalText;
  /** When it falls due. */
  invoiceAt: Instant;
  /** They add up to the line. */
  details: LineDetail[];
  tax?: TaxSettings | null;
  /** Its draft waits for late events, and then the line is rated again. */
  awaitsUsage?: boolean;
  /** On a negative line: the invoice of the fee that it gives back, and the `source` of that fee's line. */
  credits?: { invoiceId: string; source: string | null };
}

export function netOf({ details }: Pick<PricedLine, 'details'>): Decimal {
  return sum(details.map(({ amount }) => amount));
}

/** The line as its maker priced it. */
export function asPriced<Item extends PricedLine>(line: Item): Item {
  return { ...line, details: line.details.filter(({ addedFor }) => !addedFor) };
}

export function flatDetails(name: string, amount: Decimal | DecimalText): LineDetail[] {
  const text = new Decimal(amount).toFixed();
  return [{ kind: 'CHARGE', name, quantity: '1', unitAmount: text, amount: text }];
}

const DISCOUNT_NAMES: Record<DiscountReason, string> = {
  PERCENTAGE: 'Discount',
  MAXIMUM: 'Over the maximum spend',
};

/** Free units, then the charges, then one detail for each kind of discount, then the minimum. */
export function detailsOf({ lines, freeQuantity }: RatedPeriod): LineDetail[] {
  const free: LineDetail[] = new Decimal(freeQuantity).isZero()
    ? []
    : [{ kind: 'DISCOUNT', name: 'Included units', quantity: freeQuantity, unitAmount: '0', amount: '0' }];
  const charges = lines.map(({ kind, name, quantity, unitAmount, amount }): LineDetail => ({
    kind: kind === 'MINIMUM' ? 'COMMITMENT' : 'CHARGE',
    name,
    quantity,
    unitAmount,
    amount,
  }));
  const granted = lines.flatMap((line) => line.discounts);
  const discounts = Object.entries(DISCOUNT_NAMES).flatMap(([reason, name]): LineDetail[] => {
    const amount = sum(granted.filter((part) => part.reason === reason).map((part) => part.amount));
    if (amount.isZero()) return [];
    return [{ kind: 'DISCOUNT', name, quantity: null, unitAmount: null, amount: amount.negated().toFixed() }];
  });
  return [
    ...free,
    ...charges.filter(({ kind }) => kind === 'CHARGE'),
    ...discounts,
    ...charges.filter(({ kind }) => kind === 'COMMITMENT'),
  ];
}
