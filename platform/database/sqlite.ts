import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database as Connection } from 'better-sqlite3';
import { DataSource } from 'typeorm';
import { type ConnectionOptions, Database, type ServerState, type Work } from './database.js';
import type { Dialect } from './dialect.js';
import type { RunStatement, Statement, StatementResult } from './statement.js';

const TYPES = { varchar: 'varchar', text: 'text', integer: 'integer', flag: 'tinyint' } as const;

const dialect: Dialect = {
  storageOf: ({ storage, length }) => ({ type: TYPES[storage], length }),
  // It has no limit, but its indexes were released with MySQL's names.
  maxNameLength: 64,
  hasRowLocks: false,
  hasNaturalOrder: true,
  // LIKE would ignore letter case, and stop at a NUL.
  positionOf: (text, column) => `INSTR(${column}, ${text})`,
  isNotJson: (column) => `JSON_VALID(${column}) = 0`,
  jsonNumber: (column, field) => `JSON_EXTRACT(${column}, '$.${field}')`,
  longList: (values) => ({ text: 'SELECT value FROM JSON_EACH(?)', values: [JSON.stringify(values)] }),
  faultOf: (code) =>
    /^SQLITE_(CONSTRAINT|ERROR|MISMATCH|RANGE|TOOBIG)/.test(code) ? 'permanent' : 'transient',
};

interface QueuedWrite {
  work: Work<unknown>;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

const WRITES_PER_COMMIT = 256;
export const WAL_PAGES = 8000;

/** One queue of writers on one connection. Those that wait together share a commit, each in a savepoint. */
export class SqliteDatabase extends Database {
  readonly isShared = false;
  private readonly queue: QueuedWrite[] = [];
  /** Work for the writer's connection that no transaction may be open for. */
  private readonly chores: (() => Promise<void>)[] = [];
  private draining: Promise<void> | null = null;
  private readonly runOnWriter: RunStatement = this.statementsOn(this.writeSource.createQueryRunner());
  private readonly runOnReader: RunStatement = this.statementsOn(this.readSource.createQueryRunner());

  static async open(
    path: string,
    { tables, migrations, checksWrites }: ConnectionOptions,
  ): Promise<SqliteDatabase> {
    const shared = { type: 'better-sqlite3', database: path, statementCacheSize: 1000 } as const;
    const writer = await new DataSource({
      ...shared,
      entities: tables.map((table) => table.toEntity(dialect)),
      migrations,
      prepareDatabase: (connection: Connection) => {
        connection.pragma('journal_mode = WAL');
        // WAL's default of NORMAL can lose the last commits in a power cut.
        connection.pragma('synchronous = FULL');
        // Pages that many commits share are then copied to the file once, which halves the cost of a commit.
        connection.pragma(`wal_autocheckpoint = ${WAL_PAGES}`);
        // Erased personal data must not linger in free pages.
        connection.pragma('secure_delete = ON');
        // A savepoint's journal would otherwise spill to a file, which doubles the time of a large insert.
        connection.pragma('temp_store = MEMORY');
      },
    }).initialize();
    return new SqliteDatabase(
      dialect,
      1,
      writer,
      await new DataSource({ ...shared, readonly: true }).initialize(),
      checksWrites,
    );
  }

  async migrate(): Promise<void> {
    await this.write(() => this.runMigrations(this.writeSource.createQueryRunner()));
  }

  serverState(): Promise<ServerState> {
    return Promise.resolve({ now: Date.now(), risk: null });
  }

  override purgeLog(): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.chores.push(() => this.truncateLog().then(resolve, reject));
      this.draining ??= this.drain();
    });
  }

  override async close(): Promise<void> {
    await this.draining;
    await super.close();
  }

  protected runRead(statement: Statement): Promise<StatementResult> {
    return this.runOnReader(statement);
  }

  protected transact<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.queue.push({ work, resolve: resolve as QueuedWrite['resolve'], reject });
      this.draining ??= this.drain();
    });
  }

  private async drain(): Promise<void> {
    while (this.queue.length + this.chores.length > 0) {
      // Lets the requests that have already arrived join this commit.
      await nextTurn();
      for (const chore of this.chores.splice(0)) await chore();
      if (this.queue.length > 0) await this.commitTogether(this.queue.splice(0, WRITES_PER_COMMIT));
    }
    this.draining = null;
  }

  private async truncateLog(): Promise<boolean> {
    const [patience] = (await this.command('PRAGMA busy_timeout')).rows;
    // Waiting for a reader, such as a backup, would hold up the whole process.
    await this.command('PRAGMA busy_timeout = 0');
    try {
      return (await this.command('PRAGMA wal_checkpoint(TRUNCATE)')).rows[0]?.busy === 0;
    } finally {
      await this.command(`PRAGMA busy_timeout = ${Number(patience?.timeout)}`);
    }
  }

  private async commitTogether(writes: QueuedWrite[]): Promise<void> {
    try {
      await this.command('BEGIN IMMEDIATE');
      const outcomes: (() => void)[] = [];
      for (const write of writes) outcomes.push(await this.attempt(write));
      await this.command('COMMIT');
      for (const announce of outcomes) announce();
    } catch (error) {
      // After a full disk, SQLite has rolled back by itself and refuses this.
      await this.command('ROLLBACK').catch(() => undefined);
      for (const write of writes) write.reject(error);
    }
  }

  private async attempt({ work, resolve, reject }: QueuedWrite): Promise<() => void> {
    await this.command('SAVEPOINT one_write');
    let announce: () => void;
    try {
      const committed = await this.perform(this.runOnWriter, work);
      announce = () => resolve(committed());
    } catch (error) {
      await this.command('ROLLBACK TO one_write').catch(() => {
        // The error took the whole transaction with it, and so the other writes too.
        throw error;
      });
      announce = () => reject(error);
    }
    await this.command('RELEASE one_write');
    return announce;
  }

  private command(text: string): Promise<StatementResult> {
    return this.runOnWriter({ text });
  }
}
