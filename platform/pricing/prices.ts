import type { DecimalText } from '../money/decimal.js';

export type PaymentTerm = 'IN_ADVANCE' | 'IN_ARREARS';
export type TierMode = 'GRADUATED' | 'VOLUME';

export interface FlatPrice {
  type: 'FLAT';
  amount: DecimalText;
  paymentTerm: PaymentTerm;
}

/** The least and the most that one period costs. */
export interface Commitments {
  minimumAmount: DecimalText | null;
  maximumAmount: DecimalText | null;
}

export interface UnitPrice extends Commitments {
  type: 'UNIT';
  amount: DecimalText;
}

export interface PriceTier {
  /** The highest quantity in the tier. Null for the last. */
  upToAmount: DecimalText | null;
  flatPrice: DecimalText | null;
  unitPrice: DecimalText | null;
}

export interface TieredPrice extends Commitments {
  type: 'TIERED';
  mode: TierMode;
  /** Lowest first. */
  tiers: PriceTier[];
}

export interface PackagePrice extends Commitments {
  type: 'PACKAGE';
  amount: DecimalText;
  quantityPerPackage: DecimalText;
}

/** The quantity is itself a cost, which is marked up. */
export interface DynamicPrice extends Commitments {
  type: 'DYNAMIC';
  multiplier: DecimalText;
}

/** Billed in arrears, by the usage of a metered feature. */
export type UsagePrice = UnitPrice | TieredPrice | PackagePrice | DynamicPrice;
export type Price = FlatPrice | UsagePrice;

export interface Discounts {
  /** From 0 to 100. */
  percentage: DecimalText | null;
  /** Free units in each period. */
  usage: DecimalText | null;
}

export const NO_DISCOUNTS: Discounts = { percentage: null, usage: null };
