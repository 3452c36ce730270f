import type { Transaction } from '../../../../platform/database/transaction.js';
import { PROVIDER_NAMES } from '../../../../platform/ids.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { MINUTE } from '../../../../platform/time/duration.js';
import type { Follower } from '../../../../platform/work/follower.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { freshCatalogOf } from '../../catalog/client.js';
import { lockCustomer } from '../../customers/save.js';
import { subscriptionSettings } from '../../records/subscriptions/settings.js';
import { accessEnd } from '../../records/subscriptions/standing.js';
import { type SubscriptionRow, subscriptions } from '../../records/subscriptions/tables.js';
import { mirroredSources } from './mirrored.js';
import { changeOwner } from './save.js';

const PAGE_SIZE = 100;
const PROMPT_PAGES = 5;

/** A batch of deliveries asks once. */
const catalogs = new WeakMap<Transaction, Promise<Catalog | null>>();

/** Brings a subscription's sources in line with it, as it is being saved. */
export async function followSubscription(
  runtime: Runtime,
  tx: Transaction,
  row: SubscriptionRow,
): Promise<void> {
  if (row.provider === 'NATIVE') return followNative(runtime, tx, row);
  // A delivery must not fail because the catalog is down. The timer reports the error, and tries again.
  const fetched = catalogs.get(tx) ?? freshCatalogOf(runtime).catch(() => null);
  catalogs.set(tx, fetched);
  const catalog = await fetched;
  if (catalog) await followMirrored(runtime, tx, row, catalog);
  else await setTimer(runtime, tx, subscriptionTimer, row.id, runtime.clock.now());
}

/** A native subscription sets its own sources. They lapse while it is past due and out of grace. */
function followNative(runtime: Runtime, tx: Transaction, row: SubscriptionRow): Promise<void> {
  const { pastDueGrace } = runtime.settings.read(subscriptionSettings);
  const lapsesAt = row.terms.status === 'PAST_DUE' ? accessEnd(row.terms, pastDueGrace) : null;
  return changeOwner(runtime, tx, row, () => ({ lapsesAt }));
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
  await changeOwner(runtime, tx, row, ({ sources }) => ({
    sources: mirroredSources(terms, sources, {
      now,
      grace: runtime.settings.read(subscriptionSettings).pastDueGrace,
      planOf: ({ planRefs }) => catalog.soldPlan(provider, planRefs, now),
    }),
  }));
}

async function followAgain(
  runtime: Runtime,
  tx: Transaction,
  seen: readonly SubscriptionRow[],
): Promise<void> {
  const customerKey = seen.map((row) => row.customerKey);
  await lockCustomer(tx, ...customerKey);
  const catalog = await freshCatalogOf(runtime);
  // One that has moved to another customer meanwhile was followed when it did.
  for (const row of await tx.find(subscriptions, { id: seen.map(({ id }) => id), customerKey }))
    await followMirrored(runtime, tx, row, catalog);
}

export const subscriptionTimer: Timer = {
  kind: 'entitlement-subscription',
  run: (runtime, id) =>
    runtime.database.write(async (tx) => followAgain(runtime, tx, await tx.find(subscriptions, { id }))),
};

/** Takes the catalog to the page of mirrored subscriptions after an id. Gives its last id if more may follow. */
async function followPage(runtime: Runtime, tx: Transaction, after: string): Promise<string | undefined> {
  const page = await tx.find(
    subscriptions,
    { id: { gt: after }, provider: PROVIDER_NAMES },
    { orderBy: { id: 'ASC' }, limit: PAGE_SIZE },
  );
  if (page.length > 0) await followAgain(runtime, tx, page);
  return page[PAGE_SIZE - 1]?.id;
}

/** As much of a pass as a caller can wait for, and whether that was all. `catalogFollower` makes a whole one. */
export async function followCatalogNow(runtime: Runtime): Promise<boolean> {
  let after: string | undefined = '';
  for (let pages = 0; pages < PROMPT_PAGES && after !== undefined; pages++) {
    const start: string = after;
    after = await runtime.database.write((tx) => followPage(runtime, tx, start));
  }
  return after === undefined;
}

/** One page of a pass. Its subject is the last id that was done. */
export const catalogTimer: Timer = {
  kind: 'entitlement-catalog',
  concurrency: 1,
  async run(runtime, after) {
    await freshCatalogOf(runtime);
    await runtime.database.write(async (tx) => {
      const last = await followPage(runtime, tx, after);
      if (last) await setTimer(runtime, tx, catalogTimer, last, runtime.clock.now());
    });
  },
};

function startPass(runtime: Runtime, tx: Transaction): Promise<void> {
  return setTimer(runtime, tx, catalogTimer, '', runtime.clock.now());
}

/** Catches a new subscription that had read the old catalog, and was not yet committed during the first pass. */
export const secondPassTimer: Timer = {
  kind: 'entitlement-catalog-again',
  onRealTime: true,
  run: (runtime) => runtime.database.write((tx) => startPass(runtime, tx)),
};

export const catalogFollower: Follower = {
  name: 'entitlements',
  wants: ({ topic, provider, type }) =>
    topic === 'catalog' && provider === 'NATIVE' && (type === 'plan.published' || type === 'plan.archived'),
  async handle(runtime, tx) {
    await startPass(runtime, tx);
    await setTimer(runtime, tx, secondPassTimer, '', Date.now() + MINUTE);
  },
};
