import { isPresent, unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Follower } from '../../../../platform/work/follower.js';
import { setTimer } from '../../../../platform/work/timers.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import type { Contract } from '../engine/contract.js';
import { DUNNING_TIMER } from './tables.js';

/** For a contract that is being saved. The timer works out what is to be done. */
export async function wakeDunning(runtime: Runtime, tx: Transaction, contract: Contract): Promise<void> {
  if (contract.pastDueAt !== null)
    await setTimer(runtime, tx, DUNNING_TIMER, contract.customerKey, runtime.clock.now());
}

/** New settings apply to those who are past due already. */
export const dunningFollower: Follower = {
  name: 'dunning',
  wants: ({ type }) => type === 'billing_profile.updated' || type === 'billing_settings.updated',
  async handle(runtime, tx, events) {
    const keys = events.map(({ ownerKey }) => ownerKey);
    const customerKey = keys.every(isPresent) ? unique(keys) : undefined;
    for (const row of await tx.find(subscriptions, { customerKey, provider: 'NATIVE', status: 'PAST_DUE' }))
      await setTimer(runtime, tx, DUNNING_TIMER, row.customerKey, runtime.clock.now());
  },
};
