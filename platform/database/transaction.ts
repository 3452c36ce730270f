import { getOrCreate } from '../collections.js';
import { encodeChecked } from './columns.js';
import { insertStatements, replaceClause } from './insert.js';
import type { Dialect } from './location.js';
import { HeldLocks, type Lock, type NeededLock } from './locks.js';
import { asLookup, isByPrimaryKey, type Lookup } from './lookup.js';
import { PreloadedRows } from './preloaded.js';
import { type FindOptions, Reader, type RunStatement, selectSql, type StatementResult } from './reader.js';
import { joinSql, quote, Sql, sql, type SqlValue } from './sql.js';
import type { AnyTable, ColumnName, StoredRow, Table } from './table.js';
import { locks, sequences } from './tables.js';
import { storedRowOf, UnsavedRows } from './unsaved.js';
import { changeWhereSql, valuesNamedBy, type Where } from './where.js';

/** Writes, just before the commit, all the items that a transaction handed to it. */
export type Collector<Item> = (tx: Transaction, items: Item[]) => Promise<void>;

/**
 * Await each call before making the next: a transaction is one connection.
 *
 * Two stores in memory spare it statements, and neither changes what a read gives:
 * - `unsaved` holds the rows given to `save`. They are sent before any statement that could see them.
 * - `preloaded` holds the rows read for a batch. `save` keeps it current, and any other write drops it.
 */
export class Transaction extends Reader {
  private readonly unsaved = new UnsavedRows();
  private readonly preloaded = new Map<AnyTable, PreloadedRows>();
  private readonly collected = new Map<Collector<never>, unknown[]>();
  private readonly commitListeners = new Set<() => void>();
  private readonly heldLocks: HeldLocks;

  /** With `checksLocks`, a lock that is missing or taken out of order throws. */
  constructor(
    dialect: Dialect,
    runStatement: RunStatement,
    private readonly checksLocks: boolean,
  ) {
    super(dialect, runStatement);
    this.heldLocks = new HeldLocks(checksLocks);
  }

  override async find<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    options?: FindOptions<NoInfer<Row>>,
  ): Promise<Row[]> {
    const isInMemory = this.unsaved.has(table) || this.preloaded.has(table);
    const lookup = isInMemory && !options?.orderBy ? asLookup(table, where) : null;
    const rows = lookup && (await this.lookUp(table, lookup));
    if (!rows) return super.find(table, where, options);
    return rows.slice(0, options?.limit).map((row) => table.decode(row));
  }

  /**
   * Says that these values will be looked up one by one, so that the first lookup reads for them all.
   * The rows are then kept, so take the locks that keep other writers off them first.
   */
  preload<Row extends object>(table: Table<Row>, column: ColumnName<Row>, values: readonly string[]): void {
    const read = async (where: object): Promise<StoredRow[]> => [
      ...(await this.readSent(table, where)),
      ...this.unsaved.all(table),
    ];
    getOrCreate(this.preloaded, table, () => new PreloadedRows(table, read)).expect(column, values);
  }

  /**
   * Inserts the row, or replaces the one with its primary key. The write waits until the table is next
   * used, so that many rows share a statement. Use `insert` where another unique key could collide.
   */
  save<Row extends object>(table: Table<Row>, row: NoInfer<Row>): void {
    this.assertMayWrite(table, [row]);
    const encoded = table.encode(row);
    this.unsaved.put(table, row, encoded);
    this.preloaded.get(table)?.put(storedRowOf(table, encoded));
  }

  /** Fails with a `DatabaseError` whose `isDuplicateKey` is true if a row is there already. */
  async insert<Row extends object>(table: Table<Row>, rows: readonly NoInfer<Row>[]): Promise<void> {
    this.assertMayWrite(table, rows);
    this.preloaded.delete(table);
    await this.sendUnsaved(table);
    await this.sendRows(
      table,
      rows.map((row) => table.encode(row)),
    );
  }

  /** Leaves alone the columns whose change is undefined. Gives the number of rows that matched. */
  async update<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    changes: Partial<NoInfer<Row>>,
  ): Promise<number> {
    const assignments = Object.entries<unknown>(changes).flatMap(([name, value]) => {
      const column = table.columnNamed(name);
      return value === undefined ? [] : [new Sql(`${quote(name)} = ?`, [encodeChecked(name, column, value)])];
    });
    if (assignments.length === 0) throw new Error(`An update of ${table.name} changes no column.`);
    return this.change(sql`UPDATE ${table} SET ${joinSql(assignments, ', ')}`, table, where);
  }

  delete<Row extends object>(table: Table<Row>, where: Where<NoInfer<Row>>): Promise<number> {
    return this.change(sql`DELETE FROM ${table}`, table, where);
  }

  /** Runs any statement, with no check of locks, and gives the number of rows that it affected. */
  async execute(statement: Sql): Promise<number> {
    this.preloaded.clear();
    return (await this.run(statement)).affected;
  }

  /** Waits for other holders of these locks, and keeps them until the commit. Read after locking. */
  async lock(...wanted: Lock[]): Promise<void> {
    const added = this.heldLocks.add(wanted);
    // SQLite has one writer at a time.
    if (this.dialect === 'sqlite') return;
    const rows = added.map(({ name }) => locks.encode({ name }));
    await this.sendRows(locks, rows, ' ON DUPLICATE KEY UPDATE name = name');
  }

  /** Gives a row that serves as a lock its place in the order. Call it just before writing that row. */
  noteRowLock(lock: Lock): void {
    this.heldLocks.add([lock]);
  }

  /** For code that relies on its caller's lock. Writing a guarded table asserts by itself. */
  assertHolds(needed: NeededLock, purpose = 'This'): void {
    if (this.checksLocks && !this.heldLocks.has(needed))
      throw new Error(`${purpose} needs the lock ${needed.name}.`);
  }

  /**
   * Takes `count` consecutive numbers, counted from 1, and gives the first. The sequence stays locked
   * until the commit, so its numbers have no gaps and become visible in order.
   */
  async takeNumbers(sequence: Lock, count: number): Promise<number> {
    const { name } = sequence;
    const onConflict = new Sql(
      this.dialect === 'sqlite' ? 'ON CONFLICT (name) DO UPDATE SET' : 'ON DUPLICATE KEY UPDATE',
    );
    this.noteRowLock(sequence);
    await this.run(
      sql`INSERT INTO ${sequences} (name, latest) VALUES (${name}, ${count}) ${onConflict} latest = latest + ${count}`,
      sequences,
    );
    return Number((await this.findOne(sequences, { name }))?.latest) - count + 1;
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
    await this.sendUnsaved();
    for (const [collector, items] of this.collected) {
      this.collected.delete(collector);
      await collector(this, items as never[]);
      await this.sendUnsaved();
    }
    return () => {
      for (const listener of this.commitListeners) listener();
      return result;
    };
  }

  protected override async run(statement: Sql, onlyTable?: AnyTable): Promise<StatementResult> {
    if (!this.unsaved.isEmpty) await this.sendUnsaved(onlyTable);
    return this.runStatement(statement);
  }

  /** Answers without sending the unsaved rows. Undefined where that is not possible. */
  private async lookUp<Row extends object>(
    table: Table<Row>,
    lookup: Lookup,
  ): Promise<StoredRow[] | undefined> {
    const preloaded = await this.preloaded.get(table)?.find(lookup);
    if (preloaded || !isByPrimaryKey(table, lookup)) return preloaded;
    const unsaved = this.unsaved.get(table, lookup);
    return unsaved ? [unsaved] : this.readSent(table, lookup);
  }

  /** Reads what the database has, which leaves out the unsaved rows. */
  private async readSent<Row extends object>(table: Table<Row>, where: object): Promise<StoredRow[]> {
    return (await this.runStatement(selectSql(table, where as Where<Row>))).rows;
  }

  private async change<Row extends object>(verb: Sql, table: Table<Row>, where: Where<Row>): Promise<number> {
    const statement = sql`${verb} WHERE ${changeWhereSql(table, where)}`;
    if (this.checksLocks && table.guard) this.assertMayWrite(table, valuesNamedBy(where));
    this.preloaded.delete(table);
    return (await this.run(statement, where.$and ? undefined : table)).affected;
  }

  private assertMayWrite<Row extends object>(table: Table<Row>, rows: readonly Partial<Row>[]): void {
    if (!this.checksLocks || !table.guard) return;
    for (const row of rows) this.assertHolds(table.guard(row), `Writing ${table.name}`);
  }

  private async sendUnsaved(onlyTable?: AnyTable): Promise<void> {
    for (const [table, rows] of this.unsaved.take(onlyTable))
      await this.sendRows(table, rows, replaceClause(this.dialect, table));
  }

  private async sendRows(table: AnyTable, rows: SqlValue[][], onConflict?: string): Promise<void> {
    for (const statement of insertStatements(table, rows, onConflict)) await this.runStatement(statement);
  }
}
