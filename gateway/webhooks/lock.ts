import { singleLock } from '../../platform/database/locks.js';

/** Whoever writes to the inbox holds this, so that no delivery slips past an erasure or its own twin. */
export const intakeLock = singleLock('intake', 21);
