import {
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Instant } from '../../../../platform/time/instant.js';

export type DeliveryStatus = 'PENDING' | 'SUCCEEDED' | 'FAILED';

export interface Attempt {
  startedAt: Instant;
  durationMs: number;
  succeeded: boolean;
  statusCode: number | null;
  responseBody: string | null;
  error: string | null;
}

/** `body` is fixed when the notification is made, so every attempt sends the same bytes. */
export const notifications = defineTable(
  'notifications',
  {
    id: word(),
    ruleId: nullable(word()),
    type: word(),
    customerKey: nullable(key()),
    isTest: flag(),
    body: text(),
  },
  {
    primary: ['id'],
    indexes: [
      ['ruleId', 'id'],
      ['customerKey', 'id'],
    ],
  },
);

export type NotificationRow = RowOf<typeof notifications>;

export const notificationDeliveries = defineTable(
  'notification_deliveries',
  {
    notificationId: word(),
    channelId: word(),
    status: word<DeliveryStatus>(),
    /** Since it was last queued. */
    failures: integer(),
    /** In real time. While an attempt is under way, when to assume that its process has died. */
    nextAttemptAt: nullable(instant()),
    attempts: json<Attempt[]>(),
  },
  { primary: ['notificationId', 'channelId'], indexes: [['channelId', 'status', 'nextAttemptAt']] },
);

export type DeliveryRow = RowOf<typeof notificationDeliveries>;
