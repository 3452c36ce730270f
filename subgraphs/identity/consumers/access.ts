import {
  type Caller,
  hasScope,
  type Scope,
  standingWith,
  type UserCaller,
} from '../../../platform/access/caller.js';
import type { Where } from '../../../platform/database/where.js';
import { type Context, defineLoader } from '../../../platform/subgraph/context.js';
import { loadUserRow } from '../users/queries.js';
import type { Customer } from '../viewer/types.js';
import { type ConsumerRow, managers } from './tables.js';

type Owned = Pick<ConsumerRow, 'id' | 'customerKey'>;

/** A backend that verifies keys learns whose they are. No root field lets it look for others. */
export function seesEveryConsumer(caller: Caller): boolean {
  return hasScope(caller, 'identity:read') || hasScope(caller, 'entitlements:check');
}

/** A manager need not belong to the consumer's customer, and then learns nothing of it. */
export function customerOf(caller: Caller, key: string | null): Customer | null {
  return key !== null && (seesEveryConsumer(caller) || standingWith(caller, key) !== null) ? { key } : null;
}

/** A portal token is short-lived, so it must not be able to make a key that outlasts it. */
export function ownsKeysOf(caller: Caller, customerKey: string | null, scope: Scope): boolean {
  if (hasScope(caller, scope)) return true;
  return caller.kind === 'user' && customerKey !== null && standingWith(caller, customerKey) === 'admin';
}

/** Whether the caller is the consumer's customer, that customer's admin, a manager, or a backend with `scope`. */
export async function manages(context: Context, { id, customerKey }: Owned, scope: Scope): Promise<boolean> {
  const { caller } = context;
  if (ownsKeysOf(caller, customerKey, scope)) return true;
  return caller.kind === 'user' && (await loadManagedIds(context, caller.userId)).includes(id);
}

/** The condition on consumers that `manages` tests, for a user's lists. */
export async function managedBy(
  context: Context,
  { userId, adminOf }: UserCaller,
): Promise<Where<ConsumerRow>> {
  return { $or: [{ customerKey: [userId, ...adminOf] }, { id: await loadManagedIds(context, userId) }] };
}

const loadManagedIds = defineLoader<string, string[]>((context, userIds) =>
  Promise.all(
    userIds.map(async (userId) => {
      const addresses = (await loadUserRow(context, userId))?.data.emailAddresses ?? [];
      const verified = addresses
        .filter(({ isVerified }) => isVerified)
        .map(({ address }) => address.toLowerCase());
      const rows = await context.runtime.database.read.find(managers, {
        $or: [{ userId }, { email: verified }],
      });
      return rows.map(({ consumerId }) => consumerId);
    }),
  ),
);
