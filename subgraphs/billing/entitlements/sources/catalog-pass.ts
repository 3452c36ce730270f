import type { Transaction } from '../../../../platform/database/transaction.js';
import type { LoggedEvent } from '../../../../platform/runtime/events/tables.js';
import type { EventType } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Follower } from '../../../../platform/work/follower.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { catalogUnlessDown } from './catalog.js';
import { followPurchasesAgain, PURCHASE_PREFIX, purchaseIdOf } from './purchases.js';
import { followAgain } from './subscriptions.js';

// When a plan is published or archived, a pack changes, or a price gains a lookup key, a pass takes the change to every
// mirrored subscription and then to every purchase, a page at a time.

const FOLLOWED: readonly EventType[] = [
  'plan.published',
  'plan.archived',
  'pack.created',
  'pack.updated',
  'pack.restored',
];
const PAGE_SIZE = 100;
const PROMPT_PAGES = 5;

/** The page after an owner's id. Gives its last id if more may follow. */
async function followPage(runtime: Runtime, tx: Transaction, after: string): Promise<string | undefined> {
  const afterPurchase = purchaseIdOf(after);
  if (afterPurchase === null) {
    const last = (await followAgain(runtime, tx, { id: { gt: after } }, PAGE_SIZE))[PAGE_SIZE - 1];
    if (last) return last.id;
  }
  const page = await followPurchasesAgain(runtime, tx, { id: { gt: afterPurchase ?? '' } }, PAGE_SIZE);
  const last = page[PAGE_SIZE - 1];
  return last && PURCHASE_PREFIX + last.id;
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
  run: (runtime, after) =>
    runtime.database.write(async (tx) => {
      const last = await followPage(runtime, tx, after);
      if (last) await setTimer(runtime, tx, catalogTimer, last, runtime.clock.now());
    }),
};

function startPass(runtime: Runtime, tx: Transaction): Promise<void> {
  return setTimer(runtime, tx, catalogTimer, '', runtime.clock.now());
}

/** Nothing sets it, but a database from 0.1.0 may hold one. */
export const secondPassTimer: Timer = {
  kind: 'entitlement-catalog-again',
  onRealTime: true,
  run: (runtime) => runtime.database.write((tx) => startPass(runtime, tx)),
};

export const catalogFollower: Follower = {
  name: 'entitlements',
  wants: ({ topic, provider, type }) =>
    type === 'price.key_added' || (topic === 'catalog' && provider === 'NATIVE' && FOLLOWED.includes(type)),
  async handle(runtime, tx, events) {
    const catalog = await catalogUnlessDown(runtime, tx);
    const mayConcernBuyers = ({ refs }: LoggedEvent): boolean => {
      const plan = catalog?.plans.byId(refs.planId ?? '');
      return !catalog || !plan || !catalog.isOnlyDefault(plan.key);
    };
    if (events.some(mayConcernBuyers)) await startPass(runtime, tx);
  },
};
