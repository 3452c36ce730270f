import type { Instant } from '../../../platform/time/instant.js';

/** Says that a customer's usage on a meter has changed, at or after `earliest`. */
export interface UsageTouch {
  customerKey: string;
  meterSlug: string;
  earliest: Instant;
}
