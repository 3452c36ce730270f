import { isDeepStrictEqual } from 'node:util';
import { mirroredId } from '../../../../platform/ids.js';
import type { Audience } from '../../../../platform/runtime/events/tables.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { MeterBalanceData } from '../../../../providers/facts/billing.js';
import { type AccountRow, accounts } from '../../customers/accounts.js';
import { setEntitlementSources } from '../../entitlements/sources/save.js';
import type { NewSource } from '../../entitlements/tables.js';
import { invoices } from '../../records/invoices/tables.js';
import { payments } from '../../records/payments/tables.js';
import { purchases } from '../../records/purchases/tables.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import { withFeatureNames } from '../feature-names.js';
import type { Refresh } from '../refresh.js';
import { links } from '../tables.js';
import { buyerOf } from './buyer.js';

export async function refreshAccount(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const state = await refresh.state('account', id);
  const link = await tx.findOne(links, { kind: 'account', id });
  const { customerKey: statedKey = null, createdAt } = state?.data ?? {};
  const isDeleted = state?.deleted ?? false;
  const snapshot = isDeleted ? undefined : await refresh.live('accountSnapshot', id);
  const buyer = link || statedKey !== null ? null : await buyerOf(refresh, id);
  const row: AccountRow = {
    id,
    provider,
    // A deleted account keeps its link, since its invoices follow it.
    customerKey: link?.customerKey ?? statedKey ?? buyer ?? id,
    linkSource: link ? 'MANUAL' : statedKey !== null ? 'PROVIDER' : buyer !== null ? 'SALES' : null,
    isDeleted,
    createdAt: createdAt ?? 0,
    data: isDeleted ? {} : (state?.data ?? {}),
    meterBalances: await withFeatureNames(refresh, snapshot?.meterBalances ?? []),
  };

  const before = await tx.findOne(accounts, { id });
  // A customer takes its name and address from its accounts, so it is marked even if this one has not moved.
  refresh.markCustomers(before, row);
  const isRelinked = before?.customerKey !== row.customerKey || before.linkSource !== row.linkSource;
  if (!isDeepStrictEqual(before, row)) {
    tx.save(accounts, row);
    announce(refresh, before, row, isRelinked);
  }
  if (isRelinked) await refresh.markChildren('accountId', id);
  if (refresh.isRebuild || row.meterBalances.length > 0 || before?.meterBalances.length)
    await setEntitlementSources(runtime, tx, row, row.meterBalances.map(meterSource));
}

/** An account that only other records name is listed for as long as some of them wait for its link. */
export async function refreshPlaceholder(refresh: Refresh, id: string): Promise<void> {
  const { tx, provider } = refresh;
  if (!id.startsWith(mirroredId(provider, '')) || (await refresh.state('account', id))) return;
  if ((await tx.findOne(accounts, { id }))?.linkSource) return;
  const waiting = { accountId: id, customerKey: id };
  const isAwaited =
    (await tx.findOne(subscriptions, waiting)) ??
    (await tx.findOne(invoices, waiting)) ??
    (await tx.findOne(payments, waiting)) ??
    (await tx.findOne(purchases, waiting));
  const blank = { linkSource: null, isDeleted: false, createdAt: 0, data: {}, meterBalances: [] };
  if (isAwaited) tx.save(accounts, { id, provider, customerKey: id, ...blank });
  else await tx.delete(accounts, { id });
}

function meterSource({ featureKey, consumed, balance }: MeterBalanceData): NewSource {
  return {
    kind: 'PROVIDER_METER',
    featureKey,
    from: 0,
    to: null,
    terms: { type: 'REPORTED', usage: consumed, balance },
  };
}

function announce(
  { runtime, tx, provider }: Refresh,
  before: AccountRow | null,
  after: AccountRow,
  isRelinked: boolean,
): void {
  const emit = (type: EventType<'billing'>, audience: Audience, ownerKey: string): void =>
    runtime.events.append(tx, {
      topic: 'billing',
      type,
      provider,
      audience,
      ownerKey,
      refs: { accountId: after.id },
    });
  if (before?.linkSource && before.customerKey !== after.customerKey)
    emit('account.unlinked', 'admins', before.customerKey);
  // An account that arrives with its key needs no event beside those of its records.
  if (isRelinked && after.linkSource && (before || after.linkSource === 'MANUAL'))
    emit('account.linked', 'admins', after.customerKey);
  else emit('account.updated', 'internal', after.customerKey);
}
