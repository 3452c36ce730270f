import type { Caller } from '../../platform/access/caller.js';
import { RequestError } from '../../platform/errors.js';
import type { Instant } from '../../platform/time/instant.js';

/** A token or key that has been found genuine. */
export interface Credential {
  /** Who holds it. A socket may swap its credential only for one with the same holder. */
  holder: string;
  /** In real time. */
  expiresAt: Instant | null;
  /** The holder's rights as they are now. Throws `UNAUTHENTICATED` once it has been revoked. */
  caller(): Promise<Caller>;
}

export function unauthenticated(reason: string): RequestError {
  return new RequestError('UNAUTHENTICATED', reason);
}
