import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Where } from '../../../../platform/database/where.js';
import { PROVIDER_NAMES } from '../../../../platform/ids.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { freshCatalogOf } from '../../catalog/client.js';
import { mirrorLock } from '../../customers/locks.js';
import { lockCustomer } from '../../customers/save.js';
import { subscriptionSettings } from '../../records/subscriptions/settings.js';
import { accessEnd } from '../../records/subscriptions/standing.js';
import { type SubscriptionRow, subscriptions } from '../../records/subscriptions/tables.js';
import { heldPeriods } from '../default-plan/held-periods.js';
import { changeHolding } from '../default-plan/save.js';
import { noteIfUnmatched } from '../unmatched/save.js';
import { catalogUnlessDown } from './catalog.js';
import { type MirrorContext, mirroredSources } from './mirrored.js';
import { changeOwner, type SourceOwner } from './save.js';

/** Brings a subscription's sources in line with it, as it is being saved. */
export async function followSubscription(
  runtime: Runtime,
  tx: Transaction,
  row: SubscriptionRow,
): Promise<void> {
  if (row.provider === 'NATIVE') return followNative(runtime, tx, row);
  const catalog = await catalogUnlessDown(runtime, tx);
  if (catalog) await followMirrored(runtime, tx, row, catalog);
  else await setTimer(runtime, tx, subscriptionTimer, row.id, runtime.clock.now());
}

/** A native subscription sets its own sources. They lapse while it is past due and out of grace. */
async function followNative(runtime: Runtime, tx: Transaction, row: SubscriptionRow): Promise<void> {
  const { pastDueGrace } = runtime.settings.read(subscriptionSettings);
  const lapsesAt = row.terms.status === 'PAST_DUE' ? accessEnd(row.terms, pastDueGrace) : null;
  const context = { now: runtime.clock.now(), grace: pastDueGrace, planOf: () => null };
  await changeHolding(runtime, tx, row, (held) => heldPeriods('NATIVE', row.terms, held, context));
  await changeOwner(runtime, tx, row, () => ({ lapsesAt }));
}

/** For a subscription that is deleted before it has started. */
export async function removeOwner(runtime: Runtime, tx: Transaction, owner: SourceOwner): Promise<void> {
  await changeHolding(runtime, tx, owner, () => []);
  await changeOwner(runtime, tx, owner, () => ({ sources: [] }));
}

/** A mirrored subscription gives the entitlements of the plans that its items are sold as. */
async function followMirrored(
  runtime: Runtime,
  tx: Transaction,
  row: SubscriptionRow,
  catalog: Catalog,
): Promise<void> {
  const { provider, terms } = row;
  if (provider === 'NATIVE') return;
  const now = runtime.clock.now();
  const planOf: MirrorContext['planOf'] = ({ planRefs }) => catalog.soldPlan(provider, planRefs, now);
  const context = { now, grace: runtime.settings.read(subscriptionSettings).pastDueGrace, planOf };
  await changeHolding(runtime, tx, row, (held) => heldPeriods(provider, terms, held, context));
  await changeOwner(runtime, tx, row, ({ sources }) => ({
    sources: mirroredSources(terms, sources, context),
  }));
  await noteIfUnmatched(tx, row, planOf);
}

/**
 * Gives some mirrored subscriptions what the catalog now says, and gives their rows.
 *
 * It reads them under the mirror's lock. Whoever makes or moves one holds that lock too, and looks at the catalog
 * only after taking it. So each subscription is either committed and seen here, or will see the catalog as it is now.
 */
export async function followAgain(
  runtime: Runtime,
  tx: Transaction,
  where: Where<SubscriptionRow>,
  limit: number,
): Promise<SubscriptionRow[]> {
  await tx.lock(mirrorLock);
  const rows = await tx.find(
    subscriptions,
    { ...where, provider: PROVIDER_NAMES },
    { orderBy: { id: 'ASC' }, limit },
  );
  if (rows.length === 0) return rows;
  await lockCustomer(tx, ...rows.map(({ customerKey }) => customerKey));
  const catalog = await freshCatalogOf(runtime, tx);
  for (const row of rows) await followMirrored(runtime, tx, row, catalog);
  return rows;
}

/** For a subscription that was saved while the catalog was down. */
export const subscriptionTimer: Timer = {
  kind: 'entitlement-subscription',
  async run(runtime, id) {
    await runtime.database.write((tx) => followAgain(runtime, tx, { id }, 1));
  },
};
