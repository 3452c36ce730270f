import {
  flag,
  instant,
  integer,
  json,
  key,
  nullable,
  text,
  word,
} from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createNotifications = defineMigration(470, 'notifications', async (schema) => {
  const setup = {
    id: word(),
    name: key(),
    isDisabled: flag(),
    metadata: json(),
    createdAt: instant(),
    updatedAt: instant(),
  };

  await schema.createTable(
    'notification_channels',
    { ...setup, url: text(), headers: json(), signingSecret: text(), retiringSecret: nullable(json()) },
    { primary: ['id'] },
  );
  await schema.createTable(
    'notification_rules',
    {
      ...setup,
      type: word(),
      channelIds: json(),
      thresholds: json(),
      featureKeys: json(),
      eventTypes: json(),
      startsAfter: integer(),
    },
    { primary: ['id'] },
  );
  await schema.createTable(
    'notified_thresholds',
    { ruleId: word(), customerKey: key(), featureKey: key(), periodStart: nullable(instant()), sent: json() },
    { primary: ['ruleId', 'customerKey', 'featureKey'] },
  );
  await schema.createTable(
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
  await schema.createTable(
    'notification_deliveries',
    {
      notificationId: word(),
      channelId: word(),
      status: word(),
      failures: integer(),
      nextAttemptAt: nullable(instant()),
      attempts: json(),
    },
    { primary: ['notificationId', 'channelId'], indexes: [['channelId', 'status', 'nextAttemptAt']] },
  );
});
