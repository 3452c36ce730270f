import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { objectOf } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Follower } from '../../../platform/work/follower.js';
import type { Timer } from '../../../platform/work/timers.js';
import { lockCustomer } from '../customers/save.js';
import { keepingPrepaid } from './engine/kept.js';
import { billingPeriodAt } from './engine/periods.js';
import { reschedule } from './renewal/position.js';
import { contractsSince, removeContract, saveContract } from './store.js';
import { billingPositions, deletedOwners } from './tables.js';

// Nobody is billed who can't cancel: when a user or organization is deleted, its subscription does not renew.

export async function requireOwner(reader: Reader, customerKey: string, field: string[]): Promise<void> {
  if (await reader.findOne(deletedOwners, { customerKey }))
    throw rejection('CONFLICT', field, 'The user or organization behind this customer was deleted.');
}

export const ownerFollower: Follower = {
  name: 'deleted-owners',
  // A sync that took an owner for deleted can find it again.
  wants: ({ type }) =>
    type === 'user.deleted' ||
    type === 'organization.deleted' ||
    type === 'user.created' ||
    type === 'organization.created',
  async handle(runtime, tx, events) {
    const isDeleted = new Map(
      events.flatMap(({ type, refs }) => {
        const key = objectOf(type) === 'user' ? refs.userId : refs.organizationId;
        return key === undefined
          ? []
          : [[key, type === 'user.deleted' || type === 'organization.deleted'] as const];
      }),
    );
    const known = await tx.find(deletedOwners, { customerKey: [...isDeleted.keys()] });
    const changed = [...isDeleted].filter(
      ([key, isGone]) => isGone !== known.some(({ customerKey }) => customerKey === key),
    );
    await lockCustomer(tx, ...changed.map(([key]) => key));
    for (const [customerKey, isGone] of changed) {
      if (isGone) tx.save(deletedOwners, { customerKey });
      else await tx.delete(deletedOwners, { customerKey });
      await stopRenewing(runtime, tx, customerKey);
    }
  },
};

/** A migration sets one for each owner that was deleted under 0.1.0. */
export const deletedOwnerTimer: Timer = {
  kind: 'deleted-owner',
  run: (runtime, customerKey) =>
    runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      await stopRenewing(runtime, tx, customerKey);
    }),
};

/** Ends it with the last period that was billed, even if the next is due. Nothing paid ahead is credited to nobody. */
async function stopRenewing(runtime: Runtime, tx: Transaction, customerKey: string): Promise<void> {
  const position = await tx.findOne(billingPositions, { customerKey });
  if (!position || !(await tx.findOne(deletedOwners, { customerKey }))) return;
  const { billedThrough } = position;
  const now = Math.max(runtime.clock.now(), billedThrough);
  for (const contract of await contractsSince(tx, customerKey, billedThrough + 1)) {
    if (contract.startsAt > billedThrough) await removeContract(runtime, tx, contract);
    else {
      const endsAt = billingPeriodAt(contract, billedThrough).to;
      const ended = { ...contract, endsAt, canceledAt: contract.canceledAt ?? now, nextId: null };
      await saveContract(runtime, tx, keepingPrepaid(contract, ended, billedThrough), now);
    }
  }
  await reschedule(runtime, tx, position, now);
}
