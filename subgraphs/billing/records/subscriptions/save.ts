import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { asStored } from '../../../../platform/json.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { subscriptionSaved } from '../hooks.js';
import { subscriptionSettings } from './settings.js';
import { standingAt } from './standing.js';
import { type SubscriptionRow, subscriptions } from './tables.js';

export type SubscriptionRecord = Omit<SubscriptionRow, 'status' | 'standing'>;

/** The one way to write a subscription, mirrored or native. It emits the events, and gives the row as it was. */
export async function saveSubscription(
  runtime: Runtime,
  tx: Transaction,
  record: SubscriptionRecord,
): Promise<SubscriptionRow | null> {
  const { id, provider, customerKey, terms } = record;
  const before = await lockSubscription(tx, id, customerKey);
  const standing = standingAt(
    terms,
    runtime.clock.now(),
    runtime.settings.read(subscriptionSettings).pastDueGrace,
  );
  const after: SubscriptionRow = asStored({ ...record, status: standing.status, standing });
  if (isDeepStrictEqual(before, after)) return before;

  tx.save(subscriptions, after);
  if (standing.changesAt !== (before?.standing.changesAt ?? null))
    await setTimer(runtime, tx, standingTimer, id, standing.changesAt);
  const event = { topic: 'billing', provider, refs: { subscriptionId: id } } as const;
  if (before && before.customerKey !== customerKey) {
    runtime.events.append(tx, {
      ...event,
      type: 'subscription.moved',
      audience: 'internal',
      ownerKey: before.customerKey,
    });
  }
  for (const type of eventTypes(before, after))
    runtime.events.append(tx, { ...event, type, audience: 'members', ownerKey: customerKey });
  for (const handle of runtime.hooks.all(subscriptionSaved)) await handle(runtime, tx, after);
  return before;
}

/** Reads a subscription under the lock of its customer, and of any customer that it is moving to. */
export async function lockSubscription(
  tx: Transaction,
  id: string,
  ...otherKeys: string[]
): Promise<SubscriptionRow | null> {
  await lockCustomer(tx, ...otherKeys);
  const row = await tx.findOne(subscriptions, { id });
  const isLocked = !row || otherKeys.includes(row.customerKey);
  return isLocked ? row : lockSubscription(tx, id, ...otherKeys, row.customerKey);
}

function eventTypes(before: SubscriptionRow | null, after: SubscriptionRow): EventType<'billing'>[] {
  const hasJustEnded = after.status === 'ENDED' && before?.status !== 'ENDED';
  const notice = after.terms.trialEndNoticeFor;
  const isNewNotice = notice != null && notice !== before?.terms.trialEndNoticeFor;
  const types: EventType<'billing'>[] = [
    !before ? 'subscription.created' : hasJustEnded ? 'subscription.ended' : 'subscription.updated',
  ];
  return isNewNotice ? [...types, 'subscription.trial_ending'] : types;
}

/** Announces what only time brings about: a scheduled start or end, or the end of a grace period. */
export const standingTimer: Timer = {
  kind: 'subscription-standing',
  run: (runtime, id) =>
    runtime.database.write(async (tx) => {
      const row = await lockSubscription(tx, id);
      if (row) await saveSubscription(runtime, tx, row);
    }),
};
