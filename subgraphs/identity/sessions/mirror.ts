import { recordProjector, statusAction } from '../records.js';
import { sessions } from './tables.js';

export const sessionProjector = recordProjector({
  kind: 'session',
  table: sessions,
  columnsOf: ({ userId, status, expiresAt }) => ({
    userId: userId ?? null,
    status: status ?? 'UNKNOWN',
    expiresAt: expiresAt ?? null,
  }),
  eventOf: (sessionId, action, { userId, status }, before) => ({
    type: `session.${statusAction(action, status, before?.status, ['ENDED', 'REMOVED', 'REVOKED'])}`,
    audience: 'admins',
    ownerKey: userId,
    refs: { sessionId, userId },
  }),
});
