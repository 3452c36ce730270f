import { chunksOf, getOrCreate } from '../collections.js';
import { encodeChecked } from './columns.js';
import { PreloadedRows } from './preloaded.js';
import { type FindOptions, Reader, selectSql, type StatementResult } from './reader.js';
import { joinSql, quote, Sql, sql, type SqlValue } from './sql.js';
import type { AnyTable, StoredRow, Table } from './table.js';
import { locks, sequences } from './tables.js';
import { type Where, whereSql } from './where.js';

/** Writes, just before the commit, all the items that a transaction handed to it. */
export type Collector<Item> = (tx: Transaction, items: Item[]) => Promise<void>;

const ROWS_PER_STATEMENT = 250;
/** Keeps a statement well under MySQL's packet size. */
const CHARACTERS_PER_STATEMENT = 2_000_000;

/** Await each call before making the next: a transaction is one connection. */
export class Transaction extends Reader {
  private readonly unsaved = new Map<AnyTable, Map<string, SqlValue[]>>();
  private readonly preloaded = new Map<AnyTable, PreloadedRows>();
  private readonly collected = new Map<Collector<never>, unknown[]>();
  private readonly heldLocks = new Set<string>();
  private readonly commitListeners = new Set<() => void>();

  /**
   * Inserts the row, or replaces the one with its primary key. The write waits until the table is next
   * used, so that many rows share a statement. Use `insert` where another unique key could collide.
   */
  save<Row extends object>(table: Table<Row>, row: NoInfer<Row>): void {
    const primaryKey = JSON.stringify(table.keys.primary.map((name) => row[name as keyof Row]));
    const values = table.encode(row);
    getOrCreate(this.unsaved, table, () => new Map()).set(primaryKey, values);
    this.preloaded.get(table)?.put(storedRowOf(table, values));
  }

  /**
   * Reads the rows with any of these values, so that unordered finds by one value in each of the same columns
   * need no statement. The caller must already hold locks that keep other writers off them.
   */
  async preload<Row extends object>(
    table: Table<Row>,
    choices: { [Name in keyof NoInfer<Row>]?: readonly (Row[Name] & string)[] },
  ): Promise<void> {
    const { rows } = await this.run(selectSql(table, choices as Where<Row>), table);
    getOrCreate(this.preloaded, table, () => new PreloadedRows(table)).add(
      choices as Record<string, readonly string[]>,
      rows,
    );
  }

  override async find<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    options?: FindOptions<NoInfer<Row>>,
  ): Promise<Row[]> {
    const [waiting, preloaded] = [this.unsaved.get(table), this.preloaded.get(table)];
    const exact = (waiting || preloaded) && !options?.orderBy ? exactValuesIn(where) : null;
    const known = exact && preloaded?.find(exact)?.slice(0, options?.limit);
    if (known) return known.map((row) => table.decode(row));

    // A read by primary key leaves the saved rows waiting, since only one of them can bear on it.
    const primaryKey = exact && primaryKeyIn(table, exact);
    if (primaryKey === null) return super.find(table, where, options);
    const saved = waiting?.get(primaryKey);
    const rows = saved
      ? [storedRowOf(table, saved)]
      : (await this.runStatement(selectSql(table, where))).rows;
    return rows.map((row) => table.decode(row));
  }

  /** Fails with a `DatabaseError` whose `isDuplicateKey` is true if a row is there already. */
  async insert<Row extends object>(table: Table<Row>, rows: readonly NoInfer<Row>[]): Promise<void> {
    this.preloaded.delete(table);
    await this.flush(table);
    await this.insertEncoded(
      table,
      rows.map((row) => table.encode(row)),
      '',
    );
  }

  /** Gives the number of rows that matched. */
  async update<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    changes: Partial<NoInfer<Row>>,
  ): Promise<number> {
    const assignments = Object.entries(table.columns).flatMap(([name, column]) => {
      const value = changes[name as keyof Row];
      return value === undefined ? [] : [new Sql(`${quote(name)} = ?`, [encodeChecked(name, column, value)])];
    });
    return this.change(sql`UPDATE ${table} SET ${joinSql(assignments, ', ')}`, table, where);
  }

  delete<Row extends object>(table: Table<Row>, where: Where<NoInfer<Row>>): Promise<number> {
    return this.change(sql`DELETE FROM ${table}`, table, where);
  }

  /** Runs any statement and gives the number of rows that it affected. */
  async execute(statement: Sql): Promise<number> {
    this.preloaded.clear();
    return (await this.run(statement)).affected;
  }

  /** Waits for other holders of these names, and keeps them until the commit. Read after locking. */
  async lock(...names: string[]): Promise<void> {
    // SQLite has one writer at a time.
    if (this.dialect === 'sqlite') return;
    const wanted = [...new Set(names)].filter((name) => !this.heldLocks.has(name)).sort();
    await this.insertEncoded(
      locks,
      wanted.map((name) => locks.encode({ name })),
      ' ON DUPLICATE KEY UPDATE name = name',
    );
    for (const name of wanted) this.heldLocks.add(name);
  }

  /**
   * Takes `count` consecutive numbers, counted from 1, and gives the first. The sequence stays locked
   * until the commit, so its numbers have no gaps and become visible in order.
   */
  async takeNumbers(name: string, count: number): Promise<number> {
    const onConflict = new Sql(
      this.dialect === 'sqlite' ? 'ON CONFLICT (name) DO UPDATE SET' : 'ON DUPLICATE KEY UPDATE',
    );
    await this.run(
      sql`INSERT INTO ${sequences} (name, latest) VALUES (${name}, ${count}) ${onConflict} latest = latest + ${count}`,
      sequences,
    );
    const sequence = await this.findOne(sequences, { name });
    return Number(sequence?.latest) - count + 1;
  }

  collect<Item>(collector: Collector<Item>, item: Item): void {
    getOrCreate(this.collected, collector, () => []).push(item);
  }

  /** The listener runs once the writes are durable, and never after a rollback. */
  afterCommit(listener: () => void): void {
    this.commitListeners.add(listener);
  }

  /** For the database: runs `work`, writes all that it left waiting, and gives what to do after the commit. */
  async perform<Result>(work: (tx: Transaction) => Result | Promise<Result>): Promise<() => Result> {
    const result = await work(this);
    await this.flush();
    for (const [collector, items] of this.collected) {
      this.collected.delete(collector);
      await collector(this, items as never[]);
      await this.flush();
    }
    return () => {
      for (const listener of this.commitListeners) listener();
      return result;
    };
  }

  protected override async run(statement: Sql, onlyTable?: AnyTable): Promise<StatementResult> {
    if (this.unsaved.size > 0) await this.flush(onlyTable);
    return this.runStatement(statement);
  }

  private async change<Row extends object>(verb: Sql, table: Table<Row>, where: Where<Row>): Promise<number> {
    // In a read, undefined means "any". Here that would silently widen the change.
    if (Object.values<unknown>(where).includes(undefined))
      throw new Error(`A condition on ${table.name} is undefined.`);
    this.preloaded.delete(table);
    return (await this.run(sql`${verb} WHERE ${whereSql(table, where)}`, where.$and ? undefined : table))
      .affected;
  }

  private async flush(onlyTable?: AnyTable): Promise<void> {
    for (const [table, rows] of this.unsaved) {
      if (onlyTable && table !== onlyTable) continue;
      this.unsaved.delete(table);
      await this.insertEncoded(table, [...rows.values()], this.replaceClause(table));
    }
  }

  private replaceClause({ columns, keys }: AnyTable): string {
    const others = Object.keys(columns).filter((name) => !keys.primary.includes(name));
    const names = (others.length > 0 ? others : keys.primary).map(quote);
    return this.dialect === 'sqlite'
      ? ` ON CONFLICT (${keys.primary.map(quote).join(', ')}) DO UPDATE SET ${names.map((name) => `${name} = excluded.${name}`).join(', ')}`
      : ` ON DUPLICATE KEY UPDATE ${names.map((name) => `${name} = VALUES(${name})`).join(', ')}`;
  }

  private async insertEncoded(
    table: AnyTable,
    rows: SqlValue[][],
    suffix: string,
    size = ROWS_PER_STATEMENT,
  ): Promise<void> {
    const names = Object.keys(table.columns);
    const tuple = `(${names.map(() => '?').join(', ')})`;
    for (const chunk of chunksOf(rows, size)) {
      const values = ([] as SqlValue[]).concat(...chunk);
      if (chunk.length > 1 && charactersIn(values) > CHARACTERS_PER_STATEMENT) {
        await this.insertEncoded(table, chunk, suffix, Math.ceil(chunk.length / 2));
        continue;
      }
      const text = `INSERT INTO ${table.identifier.text} (${names.map(quote).join(', ')}) VALUES ${chunk.map(() => tuple).join(', ')}`;
      await this.runStatement(new Sql(text + suffix, values));
    }
  }
}

/** The values that `where` asks for, if it asks for exactly one in each column. */
function exactValuesIn(where: Record<string, unknown>): Record<string, SqlValue> | null {
  const values: Record<string, SqlValue> = {};
  for (const [name, condition] of Object.entries(where)) {
    const value: unknown = Array.isArray(condition) && condition.length === 1 ? condition[0] : condition;
    if (typeof value !== 'string' && typeof value !== 'number') return null;
    values[name] = value;
  }
  return values;
}

/** The key of the one row that these values name, if they say nothing else. */
function primaryKeyIn({ keys: { primary } }: AnyTable, values: Record<string, SqlValue>): string | null {
  const isKey = Object.keys(values).length === primary.length && primary.every((name) => name in values);
  return isKey ? JSON.stringify(primary.map((name) => values[name])) : null;
}

function storedRowOf({ columns }: AnyTable, values: SqlValue[]): StoredRow {
  return Object.fromEntries(Object.keys(columns).map((name, index) => [name, values[index] ?? null]));
}

function charactersIn(values: SqlValue[]): number {
  return values.reduce<number>((total, value) => total + (typeof value === 'string' ? value.length : 0), 0);
}
