import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { channels } from '../channels/tables.js';
import { existingRule } from '../rules/manage.js';
import { sampleMessage, testMessage } from '../samples.js';
import { dueNow, enqueue, openChannels, type Outgoing, scheduleChannel } from './queue.js';
import { notificationDeliveries, type NotificationRow, notifications } from './tables.js';

/** Queues a notification again, with the same id and body and a full set of retries. */
export function resend(
  runtime: Runtime,
  id: string,
  channelIds: readonly string[] | null | undefined,
): Promise<NotificationRow> {
  return runtime.database.write(async (tx) => {
    const notification = await tx.findOne(notifications, { id });
    if (!notification) throw rejection('NOT_FOUND', ['id'], 'There is no notification with this id.');
    const own = (await tx.find(notificationDeliveries, { notificationId: id })).map(
      ({ channelId }) => channelId,
    );
    if (channelIds?.some((channelId) => !own.includes(channelId)))
      throw rejection(
        'INVALID',
        ['channelIds'],
        'A notification can be sent again only to channels that it went to.',
      );
    const open = await openChannels(
      tx,
      own.filter((channelId) => channelIds?.includes(channelId) ?? true),
    );
    if (open.length === 0) throw noOpenChannel();
    await tx.update(notificationDeliveries, { notificationId: id, channelId: open }, dueNow());
    for (const channelId of open) await scheduleChannel(runtime, tx, channelId);
    return notification;
  });
}

export function testRule(runtime: Runtime, id: string): Promise<NotificationRow> {
  return runtime.database.write(async (tx) => {
    const rule = await existingRule(tx, id, ['id']);
    return sendTest(runtime, tx, { rule, message: sampleMessage(rule, runtime.clock.now()) });
  });
}

export function testChannel(runtime: Runtime, id: string): Promise<NotificationRow> {
  return runtime.database.write(async (tx) => {
    if (!(await tx.findOne(channels, { id })))
      throw rejection('NOT_FOUND', ['id'], 'There is no channel with this id.');
    return sendTest(runtime, tx, {
      rule: { id: null, channelIds: [id] },
      message: testMessage(runtime.clock.now()),
    });
  });
}

async function sendTest(runtime: Runtime, tx: Transaction, outgoing: Outgoing): Promise<NotificationRow> {
  const [notification] = await enqueue(runtime, tx, [{ ...outgoing, isTest: true }]);
  if (!notification) throw noOpenChannel();
  return notification;
}

function noOpenChannel(): Error {
  return rejection('CONFLICT', ['id'], 'There is no channel to send it to that is switched on.');
}
