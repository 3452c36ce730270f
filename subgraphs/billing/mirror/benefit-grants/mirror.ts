import type { BenefitGrantData } from '../../../../providers/facts/billing.js';
import { setEntitlementSources } from '../../entitlements/sources/save.js';
import type { NewSource } from '../../entitlements/tables.js';
import { recordSaver } from '../../records/save.js';
import { ownerOf, type Place, placeOf } from '../ownership.js';
import type { Refresh } from '../refresh.js';
import { removeRecord } from '../remove.js';
import { seatsOf } from '../seats/mirror.js';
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
  const { status = 'PENDING', benefitId, benefitType, grantedAt, revokedAt } = data;
  const { description, featureKey } = { ...data, ...(await refresh.live('featureName', benefitId)) };
  const place = await placeOf(refresh, id, data);
  const { accountId } = place;
  const isLeftOut =
    status === 'GRANTED' && (await leftOutAt(refresh, 'benefitGrantIds', { id, accountId, asOf })) !== null;
  const row: BenefitGrantRow = {
    id,
    provider,
    ...place,
    customerKey: await holderOf(refresh, id, data, place),
    status: isLeftOut ? 'REVOKED' : status,
    createdAt: data.createdAt ?? 0,
    details: { benefitId, benefitType, description, featureKey, grantedAt, revokedAt },
  };
  refresh.noteOwner(await saveBenefitGrant(runtime, tx, row), row);
  await setEntitlementSources(runtime, tx, row, sourcesOf(row));
}

/** The benefit of a seat is its holder's, and not the payer's. The holder is a member, or has an account of their own. */
async function holderOf(
  refresh: Refresh,
  id: string,
  { holder }: Partial<BenefitGrantData>,
  place: Place,
): Promise<string> {
  if (holder && (!holder.isPayer || (await seatsOf(refresh, place)) > 0)) return holder.customerKey;
  const { accountId } = place;
  const sale =
    (await refresh.state('subscription', place.subscriptionId)) ??
    (await refresh.state('invoice', place.invoiceId));
  return sale?.data.accountId === accountId ? place.customerKey : ownerOf(refresh, id, { accountId });
}

function sourcesOf({ status, details: { featureKey, grantedAt } }: BenefitGrantRow): NewSource[] {
  return status === 'GRANTED' && featureKey
    ? [{ kind: 'BENEFIT', featureKey, terms: { type: 'BOOLEAN' }, from: grantedAt ?? 0, to: null }]
    : [];
}
