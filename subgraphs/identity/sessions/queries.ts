import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { SessionStatus } from '../../../providers/facts/identity.js';
import { maySee } from '../access.js';
import { havingStatusAt, NEWEST_FIRST } from '../records.js';
import { type SessionRow, sessions } from './tables.js';
import type { Session, SessionsArgs } from './types.js';

const OPEN: readonly SessionStatus[] = ['PENDING', 'ACTIVE'];

export const loadSessionRow = rowLoader(sessions, 'id');

/** Whether the provider has said that the session is over. */
export function isClosed({ status }: SessionRow): boolean {
  return !OPEN.includes(status) && status !== 'UNKNOWN';
}

export async function loadSession(context: Context, id: string | undefined): Promise<Session | null> {
  const row = id === undefined ? null : await loadSessionRow(context, id);
  return row && !row.deleted && maySee(context.caller, row.userId, 'admin')
    ? viewOf(row, context.runtime.clock.now())
    : null;
}

export function listSessions(context: Context, args: SessionsArgs): Promise<Connection<Session>> | null {
  if (!maySee(context.caller, args.userId, 'admin')) return null;
  const now = context.runtime.clock.now();
  return loadPage(context, args, {
    table: sessions,
    where: {
      deleted: false,
      userId: args.userId ?? undefined,
      $and: [args.status ? havingStatusAt(args.status, OPEN, now) : undefined],
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => viewOf(row, now),
  });
}

function viewOf({ id, data, status, expiresAt }: SessionRow, now: Instant): Session {
  const hasExpired = OPEN.includes(status) && expiresAt !== null && expiresAt <= now;
  return { ...data, id, status: hasExpired ? 'EXPIRED' : status };
}
