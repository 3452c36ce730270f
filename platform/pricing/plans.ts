import type { ProviderName } from '../ids.js';
import type { Duration } from '../time/duration.js';
import type { Described } from './meters.js';
import type { RateCard } from './rate-cards.js';
import type { Version } from './versions.js';

export interface Phase extends Described {
  key: string;
  /** Null for the last phase, and only for it. */
  duration: Duration | null;
  rateCards: RateCard[];
}

/**
 * What an immediate change away from the plan gives back of a fee paid in advance: the share of time
 * that is left, or the lesser of that and the share of the allowance that is left.
 */
export type CreditMode = 'UNUSED_TIME' | 'TIME_OR_QUOTA';

export interface ProRatingConfig {
  /** Whether flat fees are scaled to a partial period. */
  enabled: boolean;
  creditMode: CreditMode;
}

/** All that a subscription needs of a plan. An inline custom plan is only this. */
export interface PlanTerms extends Described {
  currency: string;
  billingCadence: Duration;
  proRatingConfig: ProRatingConfig;
  phases: Phase[];
}

/** A provider's plan, by its id or slug, or a product or price id. */
export interface SoldAs {
  provider: ProviderName;
  externalId: string;
  /** Whether Tollgraph offers it, and starts its checkout. Absent is false. */
  checkout?: boolean;
}

/** Offers an add-on with a plan. A purchase takes the version of the add-on that is active then. */
export interface AddonAttachment {
  key: string;
  fromPlanPhase: string;
  /** Null is unlimited for a MULTIPLE add-on. A SINGLE one always has null, and is bought once. */
  maxQuantity: number | null;
}

export interface PlanDefinition extends PlanTerms {
  key: string;
  isPrivate: boolean;
  /** Whether customers may subscribe to it, change to it and cancel it themselves. */
  selfService: boolean;
  /** Whether every customer with no other plan is on it. Absent is false. */
  isDefault?: boolean;
  /** Its place on a pricing page, lowest first. */
  displayOrder?: number;
  soldAs: SoldAs[];
  addons: AddonAttachment[];
}

export type AddonInstanceType = 'SINGLE' | 'MULTIPLE';

export interface AddonDefinition extends Described {
  key: string;
  instanceType: AddonInstanceType;
  currency: string;
  rateCards: RateCard[];
}

export type CatalogPlan = PlanDefinition & Version;
export type CatalogAddon = AddonDefinition & Version;
