import type { Money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';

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
}

export interface CatalogData {
  plan: PlanData;
}
