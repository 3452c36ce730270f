import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { newId } from '../../../../platform/ids.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { setTimer } from '../../../../platform/work/timers.js';
import { channelLocks } from '../../customers/locks.js';
import { channels } from '../channels/tables.js';
import type { Message } from '../messages.js';
import { type DeliveryRow, notificationDeliveries, type NotificationRow, notifications } from './tables.js';

export const MAX_CHANNELS = 100;

/** One timer for each channel, and room to run them all, so that a dead receiver delays no other. */
export const CHANNEL_TIMER = { kind: 'notification-channel', onRealTime: true, concurrency: MAX_CHANNELS };

export interface Outgoing {
  rule: { id: string | null; channelIds: readonly string[] };
  message: Message;
  isTest?: boolean;
}

/** Take this before reading or changing a channel's deliveries or its timer. */
export function lockChannels(tx: Transaction, ids: readonly string[]): Promise<void> {
  return tx.lock(...ids.map((id) => channelLocks.of(id)));
}

/** Locks these channels, and gives the ids of those that exist and are switched on. */
export async function openChannels(tx: Transaction, ids: readonly string[]): Promise<string[]> {
  await lockChannels(tx, ids);
  return (await tx.find(channels, { id: ids, isDisabled: false })).map(({ id }) => id);
}

/** Sets the channel's timer for its next attempt, if it has one. */
export async function scheduleChannel(runtime: Runtime, tx: Transaction, channelId: string): Promise<void> {
  tx.assertHolds(channelLocks.of(channelId));
  const next = await tx.findOne(
    notificationDeliveries,
    { channelId, status: 'PENDING', nextAttemptAt: { not: null } },
    { nextAttemptAt: 'ASC' },
  );
  await setTimer(runtime, tx, CHANNEL_TIMER, channelId, next?.nextAttemptAt ?? null);
}

export function dueNow(): Pick<DeliveryRow, 'status' | 'failures' | 'nextAttemptAt'> {
  return { status: 'PENDING', failures: 0, nextAttemptAt: Date.now() };
}

/** Stores a notification for each message that has an open channel, with a delivery to each. */
export async function enqueue(
  runtime: Runtime,
  tx: Transaction,
  outgoing: readonly Outgoing[],
): Promise<NotificationRow[]> {
  if (outgoing.length === 0) return [];
  const open = await openChannels(tx, unique(outgoing.flatMap(({ rule }) => rule.channelIds)));
  const stored = outgoing.flatMap(({ rule, message, isTest = false }) => {
    const channelIds = rule.channelIds.filter((id) => open.includes(id));
    if (channelIds.length === 0) return [];
    const id = newId();
    const body = JSON.stringify({ id, isTest, ...message });
    const row = {
      id,
      ruleId: rule.id,
      type: message.type,
      customerKey: message.data.customer?.key ?? null,
      isTest,
      body,
    };
    tx.save(notifications, row);
    for (const channelId of channelIds)
      tx.save(notificationDeliveries, { notificationId: id, channelId, attempts: [], ...dueNow() });
    return [row];
  });
  for (const channelId of open) await scheduleChannel(runtime, tx, channelId);
  return stored;
}
