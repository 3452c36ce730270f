import { singleLock } from '../../../platform/database/locks.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { Catalog } from '../../../platform/pricing/catalog.js';
import { statusAt } from '../../../platform/pricing/versions.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { CatalogFollowDocument } from '../operations.generated.js';
import { readCatalog, type StoredCatalog } from '../snapshot/read.js';
import { CatalogEditor } from './editor.js';
import { saveChanges } from './save.js';

const catalogLock = singleLock('catalog', 31);

/** Tells of the versions that time alone has started or ended. */
export const statusTimer: Timer = {
  kind: 'catalog-status',
  run: (runtime) => changeCatalog(runtime, () => undefined),
};

/**
 * The one way to change the native catalog. `edit` works on a copy in memory, under the catalog's lock.
 * If it returns, whatever differs is saved with its events; if it throws, nothing is.
 */
export async function changeCatalog<Result>(
  runtime: Runtime,
  edit: (editor: CatalogEditor) => Result,
): Promise<Result> {
  const { result, concernsBuyers } = await runtime.database.write(async (tx) => {
    await tx.lock(catalogLock);
    const stored = await readCatalog(tx);
    const editor = new CatalogEditor(stored.snapshot, timeOfChange(runtime, stored));
    const result = edit(editor);
    const after = editor.toCatalog();
    const { announcedStatuses, snapshot } = stored;
    await saveChanges(runtime, tx, {
      before: new Catalog(snapshot),
      after,
      announcedStatuses,
      now: editor.now,
    });
    await setStatusTimer(runtime, tx, after, editor.now);
    const movesPlans = after.plans.all.some(
      (plan) =>
        !after.isOnlyDefault(plan.key) &&
        (statusAt(plan, editor.now) === 'ACTIVE') !== (announcedStatuses.get(plan.id) === 'ACTIVE'),
    );
    return { result, concernsBuyers: movesPlans || after.packs.all.length > (snapshot.packs?.length ?? 0) };
  });
  if (concernsBuyers) await reachSubscribers(runtime);
  return result;
}

/** So that a check right after the change sees it. If billing is down, it learns of it from the event log. */
async function reachSubscribers({ peers, logger }: Runtime): Promise<void> {
  await peers.request('billing', CatalogFollowDocument, {}).catch((err: unknown) => {
    logger.warn({ err }, 'A change of plan will reach its subscribers in the background');
  });
}

/** Like `changeCatalog`, but saves nothing. */
export async function rehearseChange<Result>(
  runtime: Runtime,
  edit: (editor: CatalogEditor) => Result,
): Promise<Result> {
  const stored = await readCatalog(runtime.database.read);
  return edit(new CatalogEditor(stored.snapshot, timeOfChange(runtime, stored)));
}

/** A replica whose clock is behind must not take a version that has started for one that can still be edited. */
function timeOfChange({ clock }: Runtime, { snapshot, announcedStatuses }: StoredCatalog): Instant {
  return [...snapshot.plans, ...snapshot.addons, ...(snapshot.packs ?? [])].reduce(
    (latest, { id, effectiveFrom, effectiveTo }) => {
      const status = announcedStatuses.get(id);
      const since = status === 'ACTIVE' ? effectiveFrom : status === 'ARCHIVED' ? effectiveTo : null;
      return Math.max(latest, since ?? latest);
    },
    clock.now(),
  );
}

function setStatusTimer(runtime: Runtime, tx: Transaction, { plans }: Catalog, now: Instant): Promise<void> {
  const coming = plans.all
    .flatMap(({ effectiveFrom, effectiveTo }) => [effectiveFrom ?? now, effectiveTo ?? now])
    .filter((instant) => instant > now);
  return setTimer(runtime, tx, statusTimer, 'catalog', coming.length > 0 ? Math.min(...coming) : null);
}
