import type { Refresh } from './refresh.js';

/**
 * When the account's snapshot was taken, if it leaves the object out and is newer than all that the object
 * says of itself. Null otherwise.
 */
export async function leftOutAt(
  refresh: Refresh,
  list: 'subscriptionIds' | 'benefitGrantIds',
  { id, accountId, asOf }: { id: string; accountId: string | null; asOf: number },
): Promise<number | null> {
  const snapshot = await refresh.state('accountSnapshot', accountId);
  const listed = snapshot?.data[list];
  return snapshot && listed && !listed.includes(id) && asOf < snapshot.asOf ? snapshot.asOf : null;
}
