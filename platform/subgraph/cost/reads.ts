import type { Database } from '../../database/database.js';
import { Reader } from '../../database/reader.js';
import type { StoredRow } from '../../database/statement.js';
import type { Runtime } from '../../runtime/runtime.js';
import type { Context } from '../context.js';

const UNITS_PER_STATEMENT = 100;
const UNITS_PER_ROW = 8;
const STORED_CHARACTERS_PER_UNIT = 40;

export function unitsOfRows(rows: readonly StoredRow[]): number {
  let characters = 0;
  for (const row of rows) {
    for (const name in row) {
      const value = row[name];
      if (typeof value === 'string') characters += value.length;
    }
  }
  return rows.length * UNITS_PER_ROW + characters / STORED_CHARACTERS_PER_UNIT;
}

/**
 * The runtime, with each of its reads charged to the budget and made in its turn. A read may then be refused,
 * so keep it out of caches that other requests wait for.
 */
export function chargingReads({ runtime, budget }: Pick<Context, 'runtime' | 'budget'>): Runtime {
  const read = new Reader(runtime.database.statements, async (statement) => {
    await budget.spend(UNITS_PER_STATEMENT);
    const rows = await runtime.database.read.query(statement);
    await budget.spend(unitsOfRows(rows));
    return { rows, affected: 0 };
  });
  const database = Object.create(runtime.database, { read: { value: read } }) as Database;
  // A service outlives the request, so it is made from the runtime itself.
  const use = runtime.use.bind(runtime);
  return Object.create(runtime, { database: { value: database }, use: { value: use } }) as Runtime;
}
