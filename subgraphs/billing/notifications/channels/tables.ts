import { json, nullable, text } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { notificationSetupLock } from '../../customers/locks.js';
import { setupColumns } from '../setup.js';

/** The API never gives secrets and headers back. Store a row with `sealed`, and use its secrets with `opened`. */
export const channels = defineTable(
  'notification_channels',
  {
    ...setupColumns,
    url: text(),
    headers: json<Record<string, string>>(),
    signingSecret: text(),
    retiringSecret: nullable(json<{ secret: string; until: Instant }>()),
  },
  { primary: ['id'] },
  () => notificationSetupLock,
);

export type ChannelRow = RowOf<typeof channels>;
