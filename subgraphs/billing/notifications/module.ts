import { expiringRows } from '../../../platform/subgraph/expiring-rows.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createNotifications } from '../migrations/470-notifications.js';
import { sealChannels } from './channels/at-rest.js';
import { ChannelResolver } from './channels/resolvers.js';
import { channels } from './channels/tables.js';
import { NotificationDeliveryResolver, NotificationResolver } from './deliveries/resolvers.js';
import { sender } from './deliveries/sender.js';
import { notificationDeliveries, notifications } from './deliveries/tables.js';
import { notifier } from './follower.js';
import { RuleResolver } from './rules/resolvers.js';
import { rules } from './rules/tables.js';
import { notificationRetention, notificationSettings, sealingSettings } from './settings.js';
import { EventThresholdResolver } from './thresholds/resolvers.js';
import { notifiedThresholds } from './thresholds/tables.js';

export const notificationsModule: Module = {
  parts: [
    expiringRows(notifications, notificationRetention, (tx, notificationId) =>
      tx.delete(notificationDeliveries, { notificationId }),
    ),
  ],
  settings: [notificationSettings, sealingSettings],
  tables: [channels, rules, notifiedThresholds, notifications, notificationDeliveries],
  migrations: [createNotifications],
  resolvers: [
    ChannelResolver,
    RuleResolver,
    NotificationResolver,
    NotificationDeliveryResolver,
    EventThresholdResolver,
  ],
  followers: [notifier],
  timers: [sender],
  starters: [sealChannels],
};
