import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Where } from '../../../../platform/database/where.js';
import { PROVIDER_NAMES } from '../../../../platform/ids.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { freshCatalogOf } from '../../catalog/client.js';
import { mirrorLock } from '../../customers/locks.js';
import { lockCustomer } from '../../customers/save.js';
import { type PurchaseRow, purchases } from '../../records/purchases/tables.js';
import { subscriptionSettings } from '../../records/subscriptions/settings.js';
import type { SubscriptionTerms } from '../../records/subscriptions/standing.js';
import { heldPeriods } from '../default-plan/held-periods.js';
import { changeHolding } from '../default-plan/save.js';
import { followPacks } from '../packs/save.js';
import { catalogUnlessDown } from './catalog.js';
import { type MirrorContext, mirroredSources } from './mirrored.js';
import { changeOwner } from './save.js';
import { endedAt } from './stored.js';

// To the engine, a lifetime purchase is a subscription that never renews and never runs out.

/** Begins the id of a purchase as an owner of sources. No subscription's id begins so. */
export const PURCHASE_PREFIX = 'sale:';

/** Null if the owner is not a purchase. */
export function purchaseIdOf(ownerId: string): string | null {
  return ownerId.startsWith(PURCHASE_PREFIX) ? ownerId.slice(PURCHASE_PREFIX.length) : null;
}

/** Brings a purchase's grants and sources in line with it, as it is being saved. */
export async function followPurchase(runtime: Runtime, tx: Transaction, row: PurchaseRow): Promise<void> {
  // Tollgraph's own is not saved by a delivery, so it can fail and be tried again.
  const catalog = await (row.provider === 'NATIVE'
    ? freshCatalogOf(runtime, tx)
    : catalogUnlessDown(runtime, tx));
  if (catalog || row.status === 'UNPAID') return follow(runtime, tx, row, catalog);
  await setTimer(runtime, tx, purchaseTimer, row.id, runtime.clock.now());
  if (row.status !== 'PAID') await followPlans(runtime, tx, row, null);
}

/** With no catalog, it can only end what the purchase gave. */
async function follow(
  runtime: Runtime,
  tx: Transaction,
  row: PurchaseRow,
  catalog: Catalog | null,
): Promise<void> {
  const items = await followPacks(runtime, tx, row, catalog);
  await followPlans(runtime, tx, { ...row, details: { ...row.details, items } }, catalog);
}

async function followPlans(
  runtime: Runtime,
  tx: Transaction,
  row: PurchaseRow,
  catalog: Catalog | null,
): Promise<void> {
  const { provider, customerKey } = row;
  if (provider === 'NATIVE') return;
  const now = runtime.clock.now();
  const context: MirrorContext = {
    now,
    grace: runtime.settings.read(subscriptionSettings).pastDueGrace,
    planOf: ({ planRefs }) => catalog?.soldPlan(provider, planRefs, now) ?? null,
  };
  const [owner, terms] = [{ id: PURCHASE_PREFIX + row.id, provider, customerKey }, termsOf(row)];
  const buysPlan = terms.items.some((item) => context.planOf(item));
  await changeHolding(runtime, tx, owner, (held) =>
    buysPlan ? heldPeriods(provider, terms, held, context) : endedAt(held, now),
  );
  await changeOwner(runtime, tx, owner, ({ sources }) => ({
    sources: mirroredSources(terms, sources, context),
  }));
}

function termsOf({ id, status, details }: PurchaseRow): SubscriptionTerms {
  return {
    status: status === 'PAID' ? 'ACTIVE' : 'ENDED',
    providerStatus: null,
    startedAt: details.paidAt,
    endsAt: details.refundedAt,
    currentPeriod: null,
    trialEndsAt: null,
    pastDueAt: null,
    canceledAt: null,
    followsItems: false,
    items: details.items.map((item, index) => ({
      ...item,
      id: `${PURCHASE_PREFIX}${id}/${index}`,
      price: null,
      billingCadence: null,
      lifecycle: null,
    })),
  };
}

/** Gives some purchases what the catalog now says, and gives their rows. It locks as `followAgain` does. */
export async function followPurchasesAgain(
  runtime: Runtime,
  tx: Transaction,
  where: Where<PurchaseRow>,
  limit: number,
): Promise<PurchaseRow[]> {
  await tx.lock(mirrorLock);
  const rows = await tx.find(
    purchases,
    { ...where, provider: PROVIDER_NAMES, status: ['PAID', 'REFUNDED', 'CHARGED_BACK'] },
    { orderBy: { id: 'ASC' }, limit },
  );
  if (rows.length === 0) return rows;
  await lockCustomer(tx, ...rows.map(({ customerKey }) => customerKey));
  const catalog = await freshCatalogOf(runtime, tx);
  for (const row of rows) await follow(runtime, tx, row, catalog);
  return rows;
}

/** For a purchase that was saved while the catalog was down. */
export const purchaseTimer: Timer = {
  kind: 'entitlement-purchase',
  async run(runtime, id) {
    await runtime.database.write((tx) => followPurchasesAgain(runtime, tx, { id }, 1));
  },
};
