import { integer, json, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { notificationSetupLock } from '../../customers/locks.js';
import { setupColumns } from '../setup.js';
import type { Threshold } from '../thresholds/engine.js';

export type RuleType =
  'BALANCE_THRESHOLD' | 'ENTITLEMENT_RESET' | 'INVOICE_CREATED' | 'INVOICE_UPDATED' | 'BILLING_EVENT';

export const rules = defineTable(
  'notification_rules',
  {
    ...setupColumns,
    type: word<RuleType>(),
    channelIds: json<string[]>(),
    thresholds: json<Threshold[]>(),
    featureKeys: json<string[]>(),
    eventTypes: json<string[]>(),
    /** The head of the event log when the rule was switched on. A follower that lags must not apply it earlier. */
    startsAfter: integer(),
  },
  { primary: ['id'] },
  () => notificationSetupLock,
);

export type RuleRow = RowOf<typeof rules>;
