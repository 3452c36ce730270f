import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import type { EntitlementTemplate } from '../../../../platform/pricing/rate-cards.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Terms } from '../engine/timeline.js';

/**
 * `cadence` is the card's billing cadence, else the plan's. It serves where the template has no usage period.
 * `seats` multiplies the allowance or the limit, and is 1 unless the card is per seat.
 */
export function termsOfTemplate(
  template: EntitlementTemplate,
  cadence: Duration,
  anchor: Instant,
  seats = 1,
): Terms {
  const forAll = (each: DecimalText | null): DecimalText | null =>
    each && new Decimal(each).times(seats).toFixed();
  if (template.type === 'BOOLEAN') return { type: 'BOOLEAN' };
  if (template.type === 'COUNTED') return { type: 'COUNTED', limit: forAll(template.limit) };
  if (template.type === 'STATIC') return { type: 'STATIC', config: template.config };
  return {
    type: 'METERED',
    allowance: forAll(template.issueAfterReset),
    priority: template.issueAfterResetPriority,
    isSoftLimit: template.isSoftLimit,
    preserveOverage: template.preserveOverageAtReset,
    usagePeriod: { interval: template.usagePeriod ?? cadence, anchor },
  };
}
