import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { SECOND } from '../../../../platform/time/duration.js';
import type { Timer } from '../../../../platform/work/timers.js';
import { opened } from '../channels/at-rest.js';
import { type ChannelRow, channels } from '../channels/tables.js';
import { notificationSettings } from '../settings.js';
import { attemptAll } from './attempt.js';
import { afterAttempt } from './backoff.js';
import { CHANNEL_TIMER, lockChannels, scheduleChannel } from './queue.js';
import { type Attempt, notificationDeliveries, type NotificationRow, notifications } from './tables.js';

/** How many requests one process has open to one receiver. */
const BATCH_SIZE = 16;
/** Time to store the outcome, after the attempt's own. */
const CLAIM_MARGIN = 5 * SECOND;

/** Sends a channel's due deliveries. If the process dies on the way, the claim runs out and they go again. */
export const sender: Timer = {
  ...CHANNEL_TIMER,
  async run(runtime, channelId) {
    const claim = await runtime.database.write((tx) => claimDue(runtime, tx, channelId));
    if (!claim) return;
    const attempts = await attemptAll(runtime, claim.channel, claim.batch);
    await runtime.database.write((tx) => record(runtime, tx, channelId, attempts));
  },
};

async function claimDue(
  runtime: Runtime,
  tx: Transaction,
  channelId: string,
): Promise<{ channel: ChannelRow; batch: NotificationRow[] } | null> {
  await lockChannels(tx, [channelId]);
  const channel = await tx.findOne(channels, { id: channelId, isDisabled: false });
  if (!channel) return null;
  const due = await tx.find(
    notificationDeliveries,
    { channelId, status: 'PENDING', nextAttemptAt: { lte: Date.now() } },
    { orderBy: { nextAttemptAt: 'ASC' }, limit: BATCH_SIZE },
  );
  const notificationId = due.map((delivery) => delivery.notificationId);
  const batch = await tx.find(notifications, { id: notificationId }, { orderBy: { id: 'ASC' } });
  if (batch.length === 0) {
    await scheduleChannel(runtime, tx, channelId);
    return null;
  }
  const nextAttemptAt = Date.now() + runtime.settings.read(notificationSettings).timeoutMs + CLAIM_MARGIN;
  await tx.update(notificationDeliveries, { notificationId, channelId }, { nextAttemptAt });
  return { channel: opened(runtime, channel), batch };
}

async function record(
  runtime: Runtime,
  tx: Transaction,
  channelId: string,
  attempts: ReadonlyMap<string, Attempt>,
): Promise<void> {
  const { retryDelaysMs } = runtime.settings.read(notificationSettings);
  await lockChannels(tx, [channelId]);
  for (const before of await tx.find(notificationDeliveries, {
    notificationId: [...attempts.keys()],
    channelId,
  })) {
    const { notificationId } = before;
    const after = afterAttempt(
      before,
      attempts.get(notificationId) as Attempt,
      retryDelaysMs,
      Date.now(),
      Math.random(),
    );
    // Not `save`, which would bring back a row that retention has just deleted.
    await tx.update(notificationDeliveries, { notificationId, channelId }, after);
    if (after.status === 'FAILED')
      tx.afterCommit(() =>
        runtime.logger.warn({ notificationId, channelId }, 'A notification was given up.'),
      );
  }
  await scheduleChannel(runtime, tx, channelId);
}
