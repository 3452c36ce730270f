import DataLoader from 'dataloader';
import type { Caller, RequestOrigin } from '../access/caller.js';
import { getOrCreate, groupBy, unique } from '../collections.js';
import type { ColumnName, Table } from '../database/table.js';
import type { OrderBy, Where } from '../database/where.js';
import type { Runtime } from '../runtime/runtime.js';
import { Budget } from './cost/budget.js';

/** Made anew for each request and for each event of a subscription, so that its loaders are never stale. */
export interface Context {
  runtime: Runtime;
  caller: Caller;
  origin: RequestOrigin;
  loaders: Map<unknown, unknown>;
  budget: Budget;
}

export function createContext(runtime: Runtime, caller: Caller, origin: RequestOrigin): Context {
  return { runtime, caller, origin, loaders: new Map(), budget: new Budget() };
}

export type Loader<Key, Value> = (context: Context, key: Key) => Promise<Value>;

/** Below SQLite's limit of 500 terms in a UNION, which batched pages use. */
export const MAX_BATCH_SIZE = 400;

/** For what depends on the caller. `loadAll` gives one value for each key, in order. */
export function defineLoader<Key, Value>(
  loadAll: (context: Context, keys: readonly Key[]) => Promise<Value[]>,
): Loader<Key, Value> {
  return (context, key) => {
    const loader = getOrCreate(
      context.loaders,
      loadAll,
      () => new DataLoader<Key, Value>((keys) => loadAll(context, keys), { maxBatchSize: MAX_BATCH_SIZE }),
    ) as DataLoader<Key, Value>;
    return loader.load(key);
  };
}

/**
 * For what is the same for every caller. Requests that ask in one turn of the event loop share a batch,
 * which starts after they all arrived, so none of them reads anything stale. Each request has its own
 * memory of the answers, and must not change them.
 */
export function defineSharedLoader<Key, Value>(
  loadAll: (runtime: Runtime, keys: readonly Key[]) => Promise<Value[]>,
): Loader<Key, Value> {
  const batches = (runtime: Runtime): DataLoader<Key, Value> =>
    new DataLoader((keys) => loadAll(runtime, keys), {
      cache: false,
      maxBatchSize: MAX_BATCH_SIZE,
      batchScheduleFn: setImmediate,
    });
  return ({ runtime, loaders }, key) => {
    const asked = getOrCreate(loaders, loadAll, () => new Map()) as Map<Key, Promise<Value>>;
    return getOrCreate(asked, key, () => runtime.use(batches).load(key));
  };
}

/** Loads all rows with a value in `column`. It checks no access: the function that calls it must. */
export function rowsLoader<Row extends object, Name extends ColumnName<Row>>(
  table: Table<Row>,
  column: Name,
  where: Where<Row> = {},
  orderBy?: OrderBy<Row>,
): Loader<NonNullable<Row[Name]>, Row[]> {
  return defineSharedLoader(async (runtime, keys) => {
    const rows = await runtime.database.read.find(table, { ...where, [column]: unique(keys) }, { orderBy });
    const groups = groupBy(rows, (row) => row[column]);
    return keys.map((key) => groups.get(key) ?? []);
  });
}

/** Like `rowsLoader`, for a unique column. */
export function rowLoader<Row extends object, Name extends ColumnName<Row>>(
  table: Table<Row>,
  column: Name,
  where: Where<Row> = {},
): Loader<NonNullable<Row[Name]>, Row | null> {
  const loadRows = rowsLoader(table, column, where);
  return async (context, key) => (await loadRows(context, key))[0] ?? null;
}
