import type { EntitlementTemplate } from '../../../../platform/pricing/rate-cards.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Terms } from '../engine/timeline.js';

/** `cadence` is the card's billing cadence, else the plan's. It serves where the template has no usage period. */
export function termsOfTemplate(template: EntitlementTemplate, cadence: Duration, anchor: Instant): Terms {
  if (template.type === 'BOOLEAN') return { type: 'BOOLEAN' };
  if (template.type === 'STATIC') return { type: 'STATIC', config: template.config };
  return {
    type: 'METERED',
    allowance: template.issueAfterReset,
    priority: template.issueAfterResetPriority,
    isSoftLimit: template.isSoftLimit,
    preserveOverage: template.preserveOverageAtReset,
    usagePeriod: { interval: template.usagePeriod ?? cadence, anchor },
  };
}
