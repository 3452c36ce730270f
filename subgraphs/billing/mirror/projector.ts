import type { Transaction } from '../../../platform/database/transaction.js';
import type { ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { discardUnreadableRows } from '../../../platform/work/mirror/damage.js';
import type { Projector } from '../../../platform/work/mirror/mirror.js';
import { accounts } from '../customers/accounts.js';
import { creditNotes } from '../records/credit-notes/tables.js';
import { invoices } from '../records/invoices/tables.js';
import { payments } from '../records/payments/tables.js';
import { purchases } from '../records/purchases/tables.js';
import { refunds } from '../records/refunds/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { markBuyers } from './accounts/buyer.js';
import { refreshAccount, refreshPlaceholder } from './accounts/mirror.js';
import { refreshBenefitGrant } from './benefit-grants/mirror.js';
import { benefitGrants } from './benefit-grants/tables.js';
import { refreshCheckout } from './checkouts/mirror.js';
import { checkouts } from './checkouts/tables.js';
import { refreshCustomer } from './customers.js';
import { markHolders } from './feature-names.js';
import { refreshCreditNote, refreshInvoice } from './invoices.js';
import { refreshPayment, refreshRefund } from './payments.js';
import { preloadSubscriptions } from './preload.js';
import { refreshPurchase } from './purchases.js';
import { type RecordStep, Refresh } from './refresh.js';
import { refreshSeat } from './seats/mirror.js';
import { seats } from './seats/tables.js';
import { refreshSubscription, storeItem } from './subscriptions.js';
import { mirroredItems } from './tables.js';

/**
 * Records are worked out in this order. Subscriptions come first, since the others follow their owner.
 * Payments and refunds come before invoices, which add them up, and all three before the purchases that they settle.
 */
const RECORD_STEPS: readonly RecordStep[] = [
  { kind: 'subscription', table: subscriptions, refresh: refreshSubscription },
  { kind: 'payment', table: payments, refresh: refreshPayment },
  { kind: 'refund', table: refunds, refresh: refreshRefund },
  { kind: 'invoice', table: invoices, refresh: refreshInvoice },
  { kind: 'purchase', table: purchases, refresh: refreshPurchase },
  { kind: 'creditNote', table: creditNotes, refresh: refreshCreditNote },
  { kind: 'checkout', table: checkouts, refresh: refreshCheckout },
  { kind: 'seat', table: seats, refresh: refreshSeat },
  { kind: 'benefitGrant', table: benefitGrants, refresh: refreshBenefitGrant },
];

/** A rebuild takes them in this order: whatever decides an owner comes before what follows it. */
const KINDS = [
  'featureName',
  'account',
  'accountSnapshot',
  'subscriptionItemList',
  ...RECORD_STEPS.map(({ kind }) => kind),
  'subscriptionItem',
] as const;

type Kind = (typeof KINDS)[number];

export const billingProjector: Projector<Kind> = {
  kinds: KINDS,
  datedKinds: ['accountSnapshot', 'subscription', 'subscriptionItem', 'benefitGrant', 'payment', 'purchase'],
  discardUnreadable: (tx) =>
    discardUnreadableRows(tx, [accounts, mirroredItems, ...RECORD_STEPS.map(({ table }) => table)]),
  prepare: preloadSubscriptions,
  async project(runtime, tx, changes) {
    const [first] = changes;
    if (!first) return;
    const refresh = await beginRefresh(runtime, tx, first.provider, first.isRebuilt);
    for (const { kind, id } of changes) await markChange(refresh, kind, id);
    await completeRefresh(refresh);
  },
};

/** Marks the records that are worked out from a mirrored object. */
async function markChange(refresh: Refresh, kind: Kind, id: string): Promise<void> {
  const { stale } = refresh;
  if (kind === 'subscriptionItem') await storeItem(refresh, id);
  else if (kind === 'featureName') await markHolders(refresh, id);
  else if (kind === 'subscriptionItemList') stale.subscription.add(id);
  else if (kind === 'accountSnapshot') {
    stale.account.add(id);
    await refresh.markChildren('accountId', id, ['subscription', 'benefitGrant']);
  } else stale[kind].add(id);

  if (kind === 'invoice') await refresh.markChildren('invoiceId', id);
  if (kind === 'payment') {
    await refresh.markChildren('paymentId', id);
    // Its invoice may take its customer from it.
    const { buyer, invoiceId } = (await refresh.state(kind, id))?.data ?? {};
    if (buyer && invoiceId) await markChange(refresh, 'invoice', invoiceId);
  }
  if (kind === 'purchase') {
    // Its invoice and payment may take their customer from it.
    const { invoiceId, paymentId } = (await refresh.state(kind, id))?.data ?? {};
    if (invoiceId) await markChange(refresh, 'invoice', invoiceId);
    if (paymentId) await markChange(refresh, 'payment', paymentId);
  }
}

export function beginRefresh(
  runtime: Runtime,
  tx: Transaction,
  provider: ProviderName,
  isRebuild = false,
): Promise<Refresh> {
  return Refresh.begin(RECORD_STEPS, runtime, tx, provider, isRebuild);
}

/** Each step marks only what later steps handle. */
export async function completeRefresh(refresh: Refresh): Promise<void> {
  const { runtime, tx, provider, stale } = refresh;
  await markBuyers(refresh);
  for (const id of stale.account) await refreshAccount(refresh, id);
  for (const step of RECORD_STEPS) for (const id of stale[step.kind]) await step.refresh(refresh, id);
  for (const key of stale.customer) {
    await refreshPlaceholder(refresh, key);
    await refreshCustomer(runtime, tx, key, provider);
  }
}
