import { LockKind, type NeededLock, singleLock } from '../../../platform/database/locks.js';
import type { Origin } from '../../../platform/ids.js';

// Billing's locks, in the order in which they are taken.

/**
 * Only its holder makes a mirrored record, changes what a provider said of it, or moves it. So a link
 * can't miss a record that a delivery is adding.
 */
export const mirrorLock = singleLock('billing-mirror', 40);

/** Orders every change to usage events, series and subject keys, so that none of them can miss another. */
export const usageLock = singleLock('usage', 41);

export const profilesLock = singleLock('billing-profiles', 42);

export const pdfSecretLock = singleLock('pdf-link-secret', 43);

export const customerLocks = new LockKind('customer', 50);

/** The series of each document prefix. It ranks with customers, since a batch may number for one and then lock the next. */
export const documentSequences = new LockKind('document', 50);

/** Guards the count of one code's redemptions. It ranks with customers for the same reason. */
export const couponLocks = new LockKind('coupon', 50);

/** Under it, no rule can come to name a channel that is being deleted. */
export const notificationSetupLock = singleLock('notification-setup', 60);

export const channelLocks = new LockKind('notification-channel', 61);

/** Guards a table of a customer's things. A change that names no customer needs the lock of some customer. */
export function byCustomer({ customerKey }: { customerKey?: string }): NeededLock {
  return customerKey === undefined ? customerLocks : customerLocks.of(customerKey);
}

/** Guards a table of records: Tollgraph's own are their customer's, and the others are the mirror's. */
export function byOrigin(record: { provider?: Origin; customerKey?: string }): NeededLock {
  return record.provider === 'NATIVE' ? byCustomer(record) : mirrorLock;
}
