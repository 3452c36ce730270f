import { instant, json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';

/** The names of the thresholds that a rule has sent for an entitlement, in the last period in which it sent any. */
export const notifiedThresholds = defineTable(
  'notified_thresholds',
  {
    ruleId: word(),
    customerKey: key(),
    featureKey: key(),
    periodStart: nullable(instant()),
    sent: json<string[]>(),
  },
  { primary: ['ruleId', 'customerKey', 'featureKey'] },
);
