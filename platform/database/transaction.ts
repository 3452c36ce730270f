import { getOrCreate } from '../collections.js';
import { encodeChecked } from './columns.js';
import { Filter } from './filter.js';
import { HeldLocks, type Lock, type NeededLock } from './locks.js';
import { asLookup, isByPrimaryKey, type Lookup } from './lookup.js';
import { PreloadedRows } from './preloaded.js';
import { type FindOptions, Reader } from './reader.js';
import type { RunStatement, SqlValue, Statement, StatementResult, StoredRow } from './statement.js';
import type { OnConflict, Statements } from './statements.js';
import type { AnyTable, ColumnName, Table } from './table.js';
import { locks, sequences } from './tables.js';
import { storedRowOf, UnsavedRows } from './unsaved.js';
import { valuesNamedBy, type Where } from './where.js';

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
    statements: Statements,
    runStatement: RunStatement,
    private readonly checksLocks: boolean,
  ) {
    super(statements, runStatement);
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

  /** Fails with a `DatabaseError` if a row is there already. */
  async insert<Row extends object>(table: Table<Row>, rows: readonly NoInfer<Row>[]): Promise<void> {
    this.assertMayWrite(table, rows);
    this.preloaded.delete(table);
    await this.sendUnsaved(table);
    await this.sendRows(
      table,
      rows.map((row) => table.encode(row)),
      'fail',
    );
  }

  /** Leaves alone the columns whose change is undefined. Gives the number of rows that matched. */
  async update<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    changes: Partial<NoInfer<Row>>,
  ): Promise<number> {
    const encoded: StoredRow = {};
    for (const [name, value] of Object.entries<unknown>(changes)) {
      const column = table.columnNamed(name);
      if (value !== undefined) encoded[name] = encodeChecked(name, column, value);
    }
    if (Object.keys(encoded).length === 0) throw new Error(`An update of ${table.name} changes no column.`);
    return this.change(table, where, (filter) => this.statements.update(filter, encoded));
  }

  delete<Row extends object>(table: Table<Row>, where: Where<NoInfer<Row>>): Promise<number> {
    return this.change(table, where, (filter) => this.statements.delete(filter));
  }

  /** Reads one row, and keeps other writers off it until the commit. `lock` is the row's place in the order of locks. */
  async findLocked<Row extends object>(
    table: Table<Row>,
    where: Where<NoInfer<Row>>,
    lock: Lock,
  ): Promise<Row | null> {
    this.noteRowLock(lock);
    const filter = new Filter(table, where, 'change');
    const { rows } = await this.runFor(filter, this.statements.select(filter, { limit: 1, locks: true }));
    return rows[0] ? table.decode(rows[0]) : null;
  }

  /** Waits for other holders of these locks, and keeps them until the commit. Read after locking. */
  async lock(...wanted: Lock[]): Promise<void> {
    const added = this.heldLocks.add(wanted);
    if (!this.statements.dialect.hasRowLocks) return;
    const rows = added.map(({ name }) => locks.encode({ name }));
    await this.sendRows(locks, rows, 'keep');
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
    const row = await this.findLocked(sequences, { name }, sequence);
    if (!row) {
      await this.sendRows(sequences, [sequences.encode({ name, latest: 0 })], 'keep');
      return this.takeNumbers(sequence, count);
    }
    this.save(sequences, { name, latest: row.latest + count });
    return row.latest + 1;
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

  protected override async run(statement: Statement, onlyTable?: AnyTable): Promise<StatementResult> {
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
    return (await this.runStatement(this.statements.select(new Filter(table, where, 'read')))).rows;
  }

  private async change<Row extends object>(
    table: Table<Row>,
    where: Where<Row>,
    statementFor: (filter: Filter) => Statement,
  ): Promise<number> {
    const filter = new Filter(table, where, 'change');
    if (this.checksLocks && table.guard) this.assertMayWrite(table, valuesNamedBy(where));
    this.preloaded.delete(table);
    return (await this.runFor(filter, statementFor(filter))).affected;
  }

  private assertMayWrite<Row extends object>(table: Table<Row>, rows: readonly Partial<Row>[]): void {
    if (!this.checksLocks || !table.guard) return;
    for (const row of rows) this.assertHolds(table.guard(row), `Writing ${table.name}`);
  }

  private async sendUnsaved(onlyTable?: AnyTable): Promise<void> {
    for (const [table, rows] of this.unsaved.take(onlyTable)) await this.sendRows(table, rows, 'replace');
  }

  private async sendRows(table: AnyTable, rows: SqlValue[][], onConflict: OnConflict): Promise<void> {
    for (const statement of this.statements.inserts(table, rows, onConflict))
      await this.runStatement(statement);
  }
}
