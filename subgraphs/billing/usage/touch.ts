import type { Instant } from '../../../platform/time/instant.js';

/** Says that a customer's usage on a meter has changed, between `earliest` and `latest` inclusive. */
export interface UsageTouch {
  /** There may be no such customer yet. */
  customerKey: string;
  meterSlug: string;
  /** Set when only this feature's usage has changed, by a spend. */
  featureKey?: string;
  earliest: Instant;
  /** It may be in the future. */
  latest: Instant;
}
