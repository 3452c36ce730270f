import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { InputReview } from '../../../platform/input-review.js';
import type { Change, Projector } from '../../../platform/work/mirror/mirror.js';
import type { UserData } from '../../../providers/facts/identity.js';
import { type ManagerRow, managers } from './tables.js';
import type { ConsumerManagerInput } from './types.js';

export const MAX_MANAGERS = 50;

export function reviewManager(review: InputReview, { userId, email }: ConsumerManagerInput): void {
  review.check(
    (userId == null) !== (email == null),
    'userId',
    'Name a manager by either `userId` or `email`.',
  );
  review.name('userId', userId);
  review.name('email', email);
  review.check(!email || /^[^\s@]+@[^\s@]+$/.test(email), 'email', 'This is not an email address.');
}

/** Gives whether the manager is new. */
export async function addManager(
  tx: Transaction,
  consumerId: string,
  manager: ConsumerManagerInput,
): Promise<boolean> {
  const identity = identityOf(consumerId, manager);
  if (await tx.findOne(managers, identity)) return false;
  if ((await tx.count(managers, { consumerId })) >= MAX_MANAGERS)
    throw rejection('LIMIT_EXCEEDED', ['manager'], `A consumer can have ${MAX_MANAGERS} managers.`);
  tx.save(managers, { ...identity, id: newId(), createdAt: Date.now() });
  return true;
}

/** Gives whether there was such a manager. */
export async function removeManager(
  tx: Transaction,
  consumerId: string,
  manager: ConsumerManagerInput,
): Promise<boolean> {
  return (await tx.delete(managers, identityOf(consumerId, manager))) > 0;
}

function identityOf(
  consumerId: string,
  { userId, email }: ConsumerManagerInput,
): Omit<ManagerRow, 'id' | 'createdAt'> {
  return { consumerId, userId: userId ?? null, email: email?.toLowerCase() ?? null };
}

/** A deleted user's addresses are personal data, and may pass to someone who was never meant to manage. */
export const managerErasure: Projector<'user'> = {
  kinds: ['user'],
  async project(_runtime, tx, changes) {
    for (const { id, before, after } of changes as Change<UserData>[]) {
      if (!after.deleted) continue;
      const verified = before?.data.emailAddresses?.filter(({ isVerified }) => isVerified) ?? [];
      await tx.delete(managers, { userId: id });
      await tx.delete(managers, { email: verified.map(({ address }) => address.toLowerCase()) });
    }
  },
};
