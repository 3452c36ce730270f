import type { DecimalText } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { LookupKeys } from './lookup-keys.js';

export interface UnitTierData {
  firstBlock: number;
  lastBlock: number | null;
  pricePerBlock: Money;
}

/** A price by the unit, such as seats. Units are sold in blocks of `blockSize`. */
export interface UnitPriceData {
  unit: string;
  blockSize: number;
  tiers: UnitTierData[];
}

export type OfferPriceModel = 'FREE' | 'FIXED' | 'CUSTOM' | 'PER_UNIT' | 'GRADUATED' | 'VOLUME' | 'UNKNOWN';

export interface PriceTierData {
  /** The last unit in the tier. Null if it has no end. */
  upTo: DecimalText | null;
  unitAmount: Money | null;
  flatAmount: Money | null;
}

/** One way to pay for a plan. */
export interface PriceTerms {
  name: string | null;
  model: OfferPriceModel;
  /** The whole price, the price of one unit, or what a `CUSTOM` one suggests. It keeps all its digits. */
  amount: Money | null;
  tiers: PriceTierData[];
  /** Null for a price that is paid once. */
  billingCadence: Duration | null;
  /** Whether it is charged for reported usage. */
  isMetered: boolean;
  isArchived: boolean;
}

/** A price that the provider sends as an object of its own. A deleted one is shown as archived. */
export interface PriceData extends PriceTerms, LookupKeys {
  planId: string;
  /** The one that it has now. Null if it has none, and left out where a copy does not say. */
  lookupKey?: string | null;
}

/** Something that a provider gives to those who buy a plan. */
export interface BenefitData {
  slug?: string | null;
  /** The provider's word, such as `license_keys`. */
  type: string | null;
  description: string | null;
  /** The feature that its metadata names. */
  featureKey: string | null;
}

/** Something that a provider sells. */
export interface PlanData {
  /** The provider's short name for it, where it has one. */
  slug: string | null;
  name: string | null;
  description: string | null;
  isRecurring: boolean | null;
  isArchived: boolean;
  basePrice: Money | null;
  billingCadence: Duration | null;
  unitPrices: UnitPriceData[];
  /** The prices that come as part of the plan. */
  prices: (PriceTerms & { id: string })[];
  benefitIds: string[];
  trialDuration: Duration | null;
}

export interface CatalogData {
  plan: PlanData;
  price: PriceData;
  benefit: BenefitData;
}
