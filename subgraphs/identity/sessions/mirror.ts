import { recordProjector } from '../records.js';
import { sessions } from './tables.js';

export const sessionProjector = recordProjector({
  kind: 'session',
  table: sessions,
  columnsOf: ({ userId, status, expiresAt }) => ({
    userId: userId ?? null,
    status: status ?? 'UNKNOWN',
    expiresAt: expiresAt ?? null,
  }),
  eventTypes: { created: 'session.created', updated: 'session.updated', deleted: 'session.deleted' },
  reached: { ENDED: 'session.ended', REMOVED: 'session.removed', REVOKED: 'session.revoked' },
  eventOf: (sessionId, { userId }) => ({
    audience: 'admins',
    ownerKey: userId,
    refs: { sessionId, userId },
  }),
});
