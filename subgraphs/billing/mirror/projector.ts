import { discardUnreadableRows } from '../../../platform/work/mirror/damage.js';
import type { Projector } from '../../../platform/work/mirror/mirror.js';
import { accounts } from '../customers/accounts.js';
import { refreshAccount, refreshPlaceholder } from './accounts/mirror.js';
import { refreshBenefitGrant } from './benefit-grants/mirror.js';
import { refreshCheckout } from './checkouts/mirror.js';
import { refreshCustomer } from './customers.js';
import { refreshCreditNote, refreshInvoice } from './invoices.js';
import { refreshPayment, refreshRefund } from './payments.js';
import { preloadSubscriptions } from './preload.js';
import { RECORD_KINDS, RECORD_TABLES, type RecordKind, Refresh } from './refresh.js';
import { refreshSeat } from './seats/mirror.js';
import { refreshSubscription, storeItem } from './subscriptions.js';
import { mirroredItems } from './tables.js';

const REFRESHERS: Record<RecordKind, (refresh: Refresh, id: string) => Promise<void>> = {
  subscription: refreshSubscription,
  payment: refreshPayment,
  refund: refreshRefund,
  invoice: refreshInvoice,
  creditNote: refreshCreditNote,
  checkout: refreshCheckout,
  benefitGrant: refreshBenefitGrant,
  seat: refreshSeat,
};

/** A rebuild takes them in this order: whatever decides an owner comes before what follows it. */
const KINDS = [
  'account',
  'accountSnapshot',
  'subscriptionItemList',
  ...RECORD_KINDS,
  'subscriptionItem',
] as const;

type Kind = (typeof KINDS)[number];

export const billingProjector: Projector<Kind> = {
  kinds: KINDS,
  datedKinds: ['accountSnapshot', 'subscription', 'subscriptionItem', 'benefitGrant'],
  discardUnreadable: (tx) =>
    discardUnreadableRows(tx, [accounts, mirroredItems, ...Object.values(RECORD_TABLES)]),
  prepare: preloadSubscriptions,
  async project(runtime, tx, changes) {
    const [first] = changes;
    if (!first) return;
    const refresh = await Refresh.begin(runtime, tx, first.provider, first.isRebuilt);
    for (const { kind, id } of changes) await markChange(refresh, kind, id);
    await completeRefresh(refresh);
  },
};

/** Marks the records that are worked out from a mirrored object. */
async function markChange(refresh: Refresh, kind: Kind, id: string): Promise<void> {
  const { stale } = refresh;
  if (kind === 'subscriptionItem') await storeItem(refresh, id);
  else if (kind === 'subscriptionItemList') stale.subscription.add(id);
  else if (kind === 'accountSnapshot') {
    stale.account.add(id);
    await refresh.markChildren('accountId', id, ['subscription', 'benefitGrant']);
  } else stale[kind].add(id);

  if (kind === 'invoice') await refresh.markChildren('invoiceId', id);
  if (kind === 'payment') await refresh.markChildren('paymentId', id);
}

/** Each step marks only what later steps handle. */
export async function completeRefresh(refresh: Refresh): Promise<void> {
  const { runtime, tx, provider, stale } = refresh;
  for (const id of stale.account) await refreshAccount(refresh, id);
  for (const kind of RECORD_KINDS) for (const id of stale[kind]) await REFRESHERS[kind](refresh, id);
  for (const key of stale.customer) {
    await refreshPlaceholder(refresh, key);
    await refreshCustomer(runtime, tx, key, provider);
  }
}
