import type { Transaction } from '../../../../platform/database/transaction.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { addDuration, DAY } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { announce } from '../../invoicing/events.js';
import { termsFor } from '../../invoicing/profiles/queries.js';
import { endOf } from '../engine/contract.js';
import { cancelNow } from '../lifecycle/cancel.js';
import { catchUp } from '../renewal/worker.js';
import { contractsSince, findContract } from '../store.js';
import { spellStart } from './deadline.js';
import { DUNNING_TIMER, dunningSpells } from './tables.js';

const NOTICE = 3 * DAY;

/** Reminds a customer who is past due, and ends its subscription when the time is up. */
export const dunningTimer: Timer = {
  kind: DUNNING_TIMER.kind,
  run: (runtime, customerKey) =>
    runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      const next = await dun(runtime, tx, customerKey);
      if (next !== null) await setTimer(runtime, tx, DUNNING_TIMER, customerKey, next);
    }),
};

/** Takes the steps that are due, and gives the time of the next. */
async function dun(runtime: Runtime, tx: Transaction, customerKey: string): Promise<Instant | null> {
  const now = runtime.clock.now();
  const { cancelAfterPastDue, overdueIsPastDue, paymentRetries } = (await termsFor(tx, customerKey)).workflow;
  const isOn = cancelAfterPastDue !== null || overdueIsPastDue || paymentRetries.length > 0;
  const contract = (await contractsSince(tx, customerKey, now + 1)).find(
    ({ pastDueAt }) => pastDueAt !== null,
  );
  if (!isOn || contract?.pastDueAt == null) {
    await tx.delete(dunningSpells, { customerKey });
    return null;
  }
  const tell = (type: EventType<'billing'>): void =>
    announce(runtime, tx, type, { customerKey, refs: { subscriptionId: contract.id } });

  const told = await tx.findOne(dunningSpells, { customerKey });
  const since = await spellStart(tx, contract, contract.pastDueAt);
  if (told?.since !== since) tell('subscription.past_due');
  const endsAt = cancelAfterPastDue === null ? null : addDuration(since, cancelAfterPastDue);
  if (endsAt !== null && endsAt <= now) {
    // A renewal that is due ends it by itself, and says so.
    await catchUp(runtime, tx, customerKey);
    const current = await findContract(tx, contract.id);
    if (!current || endOf(current) <= now) return now;
    await cancelNow(runtime, tx, contract.id);
    await tx.delete(dunningSpells, { customerKey });
    tell('subscription.ended_unpaid');
    // Another may be scheduled to start.
    return now;
  }

  const isWarned = endsAt !== null && endsAt - NOTICE <= now;
  if (isWarned && !(told?.isWarned && told.endsAt === endsAt)) tell('subscription.ending_unpaid');
  tx.save(dunningSpells, { customerKey, since, endsAt, isWarned });
  return endsAt === null || isWarned ? endsAt : endsAt - NOTICE;
}
