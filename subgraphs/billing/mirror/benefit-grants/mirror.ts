import { setEntitlementSources } from '../../entitlements/sources/save.js';
import type { NewSource } from '../../entitlements/tables.js';
import { recordSaver } from '../../records/save.js';
import { ownerOf, placeOf } from '../ownership.js';
import type { Refresh } from '../refresh.js';
import { removeRecord } from '../remove.js';
import { leftOutAt } from '../snapshots.js';
import { type BenefitGrantRow, benefitGrants } from './tables.js';

const saveBenefitGrant = recordSaver(benefitGrants, {
  created: 'benefit_grant.created',
  updated: 'benefit_grant.updated',
  moved: 'benefit_grant.moved',
  reached: { GRANTED: 'benefit_grant.granted', REVOKED: 'benefit_grant.revoked' },
  refsOf: (row) => ({ benefitGrantId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});

export async function refreshBenefitGrant(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const state = await refresh.state('benefitGrant', id);
  if (!state || state.deleted) {
    const removed = await removeRecord(refresh, 'benefitGrant', id);
    if (removed) await setEntitlementSources(runtime, tx, { ...removed, provider }, []);
    return;
  }

  const { data, asOf } = state;
  const { status = 'PENDING', benefitId, benefitType, description, featureKey, grantedAt, revokedAt } = data;
  const place = await placeOf(refresh, id, data);
  const { accountId } = place;
  const isLeftOut =
    status === 'GRANTED' && (await leftOutAt(refresh, 'benefitGrantIds', { id, accountId, asOf })) !== null;
  // The benefit of a seat is its holder's, and not the payer's.
  const payer = (await refresh.state('subscription', place.subscriptionId))?.data.accountId;
  const row: BenefitGrantRow = {
    id,
    provider,
    ...place,
    customerKey: payer === accountId ? place.customerKey : await ownerOf(refresh, id, { accountId }),
    status: isLeftOut ? 'REVOKED' : status,
    createdAt: data.createdAt ?? 0,
    details: { benefitId, benefitType, description, featureKey, grantedAt, revokedAt },
  };
  await saveBenefitGrant(runtime, tx, row);
  await setEntitlementSources(runtime, tx, row, sourcesOf(row));
}

function sourcesOf({ status, details: { featureKey, grantedAt } }: BenefitGrantRow): NewSource[] {
  return status === 'GRANTED' && featureKey
    ? [{ kind: 'BENEFIT', featureKey, terms: { type: 'BOOLEAN' }, from: grantedAt ?? 0, to: null }]
    : [];
}
