import { type Caller, hasScope, standingWith } from '../../access/caller.js';
import type { EventRow } from './tables.js';

export function maySeeEvent(caller: Caller, event: EventRow): boolean {
  const { audience, topic, ownerKey, guestKey } = event;
  if (audience === 'internal') return false;
  if (audience === 'public' || hasScope(caller, `${topic}:read`)) return true;
  // A portal token stands for a customer, not for the user or organization with the same key.
  if (audience === 'backends' || (caller.kind === 'customer' && topic !== 'billing')) return false;
  if (caller.kind === 'user' && guestKey === caller.userId) return true;
  const standing = ownerKey === null ? null : standingWith(caller, ownerKey);
  return standing === 'admin' || (standing === 'member' && audience === 'members');
}
