import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { isFree } from '../../records/subscriptions/plans.js';
import type { SubscriptionRow } from '../../records/subscriptions/tables.js';
import type { MirrorContext } from '../sources/mirrored.js';
import { unmatchedSubscriptions } from './tables.js';

/** Lists a mirrored subscription for as long as someone pays for it and gets no catalog plan. */
export async function noteIfUnmatched(
  tx: Transaction,
  row: SubscriptionRow,
  planOf: MirrorContext['planOf'],
): Promise<void> {
  const { id, provider } = row;
  const externalIds = unmatchedIdsOf(row, planOf);
  const before = await tx.findOne(unmatchedSubscriptions, { id });
  if (isDeepStrictEqual(before?.externalIds ?? null, externalIds)) return;
  if (externalIds) tx.save(unmatchedSubscriptions, { id, provider, externalIds });
  else await tx.delete(unmatchedSubscriptions, { id });
}

function unmatchedIdsOf(
  { terms, standing }: SubscriptionRow,
  planOf: MirrorContext['planOf'],
): string[] | null {
  const live = terms.items.filter((_, index) => standing.items[index]?.grantsAccess);
  if (!standing.grantsAccess || live.some((item) => planOf(item))) return null;
  const paid = live.filter((item) => !isFree(item));
  // With no items at all, it is not known to be free.
  return paid.length > 0 || live.length === 0 ? unique(paid.flatMap(({ planRefs }) => planRefs)) : null;
}
