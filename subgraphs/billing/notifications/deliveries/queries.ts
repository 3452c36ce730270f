import { decodeTime } from 'ulid';
import { valuesOf } from '../../../../platform/database/where.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader, rowsLoader } from '../../../../platform/subgraph/context.js';
import { idsBetween } from '../../../../platform/subgraph/expiring-rows.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { notificationDeliveries, type NotificationRow, notifications } from './tables.js';
import type { Notification, NotificationsArgs } from './types.js';

// Only root fields for billing's scopes lead to a notification.

const loadRow = rowLoader(notifications, 'id');

export const loadDeliveries = rowsLoader(notificationDeliveries, 'notificationId', {}, { channelId: 'ASC' });

export async function loadNotification(context: Context, id: string): Promise<Notification | null> {
  const row = await loadRow(context, id);
  return row && notificationView(row);
}

export function listNotifications(
  context: Context,
  args: NotificationsArgs,
): Promise<Connection<Notification>> {
  const { channelId, status } = args;
  const delivered = valuesOf(notificationDeliveries, 'notificationId', {
    channelId: channelId ?? undefined,
    status: status ?? undefined,
  });
  return loadPage(context, args, {
    table: notifications,
    where: {
      id: idsBetween(args.from, args.to),
      ruleId: args.ruleId ?? undefined,
      customerKey: args.customerKey ?? undefined,
      type: args.type ?? undefined,
      $and: (channelId ?? status) == null ? [] : [{ id: { among: delivered } }],
    },
    orderBy: { id: 'DESC' },
    toNode: notificationView,
  });
}

export function notificationView({ body, ...row }: NotificationRow): Notification {
  return { ...row, createdAt: decodeTime(row.id), payload: JSON.parse(body) };
}
