import { Decimal, type DecimalText } from '../money/decimal.js';
import type { Duration } from '../time/duration.js';
import type { Described, Metadata } from './meters.js';
import type { Discounts, Price } from './prices.js';

export interface BooleanTemplate {
  type: 'BOOLEAN';
  metadata: Metadata;
}

export interface StaticTemplate {
  type: 'STATIC';
  metadata: Metadata;
  /** Any JSON value but null. */
  config: unknown;
}

export interface MeteredTemplate {
  type: 'METERED';
  metadata: Metadata;
  /** The allowance of each usage period. */
  issueAfterReset: DecimalText | null;
  issueAfterResetPriority: number;
  isSoftLimit: boolean;
  preserveOverageAtReset: boolean;
  /** Null follows the billing cadence: see `usagePeriodOf`. */
  usagePeriod: Duration | null;
}

export interface CountedTemplate {
  type: 'COUNTED';
  metadata: Metadata;
  /** The most items that may be held at once, a whole number. Null is no limit. */
  limit: DecimalText | null;
}

export type EntitlementTemplate = BooleanTemplate | StaticTemplate | MeteredTemplate | CountedTemplate;

export type TaxBehavior = 'INCLUSIVE' | 'EXCLUSIVE';

/** Whatever is null is left to the billing profile. */
export interface TaxConfig {
  behavior: TaxBehavior | null;
  /** The merchant's own tax code, which picks a configured rate. */
  code: string | null;
  /** Such as `txcd_10000000`. */
  stripeCode: string | null;
}

export type RateCardType = 'FLAT_FEE' | 'USAGE_BASED';

/** One thing that is charged for, granted, or both. Its `price`, not its `type`, says how it is billed. */
export interface RateCard extends Described {
  type: RateCardType;
  /** Unique in its phase, and the same as `featureKey` where there is one. */
  key: string;
  featureKey: string | null;
  /** Null is once in the phase. Never null with a usage price. */
  billingCadence: Duration | null;
  /** Null is free. */
  price: Price | null;
  discounts: Discounts;
  entitlementTemplate: EntitlementTemplate | null;
  taxConfig: TaxConfig | null;
  /** Its price is only for the usage that no allowance or grant covered. Absent is false. */
  billsOverageOnly?: boolean;
  /** It counts once for each of the subscription's seats: see `withSeats`. Absent is false. */
  perSeat?: boolean;
}

export function hasUsagePrice({ price }: RateCard): boolean {
  return price !== null && price.type !== 'FLAT';
}

/** How often the card's allowance resets. */
export function usagePeriodOf(card: RateCard, planCadence: Duration): Duration {
  const template = card.entitlementTemplate;
  return (template?.type === 'METERED' ? template.usagePeriod : null) ?? card.billingCadence ?? planCadence;
}

export const MAX_SEATS = 1_000_000;

/** The card as a subscription with so many seats has it. */
export function withSeats(card: RateCard, seats: number): RateCard {
  return card.perSeat && seats !== 1 ? multiplied(card, seats) : card;
}

/** `quantity` of a card: its flat price, its free units, and its allowance or limit. */
export function multiplied(card: RateCard, quantity: number): RateCard {
  const times = (amount: DecimalText): DecimalText => new Decimal(amount).times(quantity).toFixed();
  const { price, discounts } = card;
  let template = card.entitlementTemplate;
  if (template?.type === 'METERED')
    template = { ...template, issueAfterReset: template.issueAfterReset && times(template.issueAfterReset) };
  if (template?.type === 'COUNTED')
    template = { ...template, limit: template.limit && times(template.limit) };
  return {
    ...card,
    price: price?.type === 'FLAT' ? { ...price, amount: times(price.amount) } : price,
    discounts: { ...discounts, usage: discounts.usage && times(discounts.usage) },
    entitlementTemplate: template,
  };
}
