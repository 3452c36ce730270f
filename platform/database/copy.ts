import { sha256 } from '../text.js';
import type { Database } from './database.js';
import { cursorOf, selectPage } from './keyset.js';
import { type AnyTable, type Table, unguarded, type Untyped } from './table.js';

export interface CopiedTable {
  table: string;
  rows: number;
}

type UntypedTable = Table<Untyped>;

const PAGE_SIZE = 1000;

/** Copies every row into an empty database, and then reads both back to prove that they are equal. */
export async function copyDatabase(
  source: Database,
  target: Database,
  allTables: readonly AnyTable[],
  onCopied: (copied: CopiedTable) => void,
): Promise<CopiedTable[]> {
  const tables = allTables.map(unguarded);
  for (const table of tables) {
    if (await target.read.findOne(table, {})) {
      throw new Error(
        `The target is not empty: ${table.name} has rows. Use a new database that no server has started on.`,
      );
    }
  }
  const copied: CopiedTable[] = [];
  for (const table of tables) {
    let rows = 0;
    for await (const page of pagesOf(source, table)) {
      await target.write((tx) => tx.insert(table, page));
      rows += page.length;
    }
    copied.push({ table: table.name, rows });
    onCopied({ table: table.name, rows });
  }
  for (const table of tables) {
    if ((await digestOf(source, table)) !== (await digestOf(target, table))) {
      throw new Error(
        `The table ${table.name} differs between the two databases. Stop every server on the source, and copy into a new database.`,
      );
    }
  }
  return copied;
}

async function* pagesOf(database: Database, table: UntypedTable): AsyncGenerator<Untyped[]> {
  const orderBy = Object.fromEntries(table.keys.primary.map((name) => [name, 'ASC' as const]));
  for (let after: string | null = null; ;) {
    const stored = await database.read.query(
      selectPage(
        database.statements,
        table,
        {},
        { orderBy, size: PAGE_SIZE, after, before: null, fromEnd: false },
      ),
    );
    const page: Untyped[] = stored.map((row) => table.decode(row));
    const last = page.at(-1);
    if (!last) return;
    yield page;
    after = cursorOf(last, orderBy);
  }
}

/** A sum of the rows' hashes, so that it does not depend on how each database orders them. */
async function digestOf(database: Database, table: UntypedTable): Promise<bigint> {
  let digest = 0n;
  for await (const page of pagesOf(database, table)) {
    for (const row of page) digest += BigInt(`0x${sha256(JSON.stringify(row))}`);
  }
  return digest;
}
