import { containsWords } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee, withoutPrivateMetadata } from '../access.js';
import { isFellowMember } from '../memberships/queries.js';
import { NEWEST_FIRST } from '../records.js';
import { type UserRow, users } from './tables.js';
import type { User, UsersArgs } from './types.js';

export const loadUserRow = rowLoader(users, 'id');

export async function loadUser(context: Context, id: string | null | undefined): Promise<User | null> {
  const { caller } = context;
  if (id == null) return null;
  const seesAll = maySee(caller, id, 'admin');
  if (!seesAll && !(await isFellowMember(context, id))) return null;
  const row = await loadUserRow(context, id);
  // A valid token proves that its user exists, even before the provider has said so.
  if (!row) return caller.kind === 'user' && caller.userId === id ? { id } : null;
  if (row.deleted) return null;
  return seesAll ? fullView(context, row) : profileView(row);
}

/** For backends only. */
export function listUsers(context: Context, args: UsersArgs): Promise<Connection<User>> {
  return loadPage(context, args, {
    table: users,
    where: {
      deleted: false,
      email: args.email?.toLowerCase(),
      externalId: args.externalId ?? undefined,
      isBanned: args.isBanned ?? undefined,
      $and: containsWords(args.search),
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => fullView(context, row),
  });
}

function profileView({ id, data: { firstName, lastName, username, imageUrl, primaryEmail } }: UserRow): User {
  return { id, firstName, lastName, username, imageUrl, primaryEmail };
}

function fullView({ caller, runtime }: Context, { id, data }: UserRow): User {
  // No event tells that a lock has run out.
  const lockHasEnded = data.lockedUntil != null && data.lockedUntil <= runtime.clock.now();
  return withoutPrivateMetadata(caller, {
    ...data,
    id,
    isLocked: lockHasEnded ? false : data.isLocked,
    hasPassword: data.passwordEnabled,
    mfa: {
      isEnabled: data.twoFactorEnabled ?? false,
      hasTotp: data.totpEnabled ?? false,
      hasBackupCodes: data.backupCodesEnabled ?? false,
      enabledAt: data.mfaEnabledAt,
      disabledAt: data.mfaDisabledAt,
    },
  });
}
