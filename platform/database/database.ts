import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { RequestError } from '../errors.js';
import type { Logger } from '../logger.js';
import type { Broadcast, Hear } from './broadcast.js';
import type { Dialect } from './dialect.js';
import { DatabaseError } from './errors.js';
import { type Migration, SchemaEditor } from './migration.js';
import { forbiddingOutsideCalls, refuseInsideWrite, withRestarts } from './outside.js';
import { Reader } from './reader.js';
import type { RunStatement, Statement, StatementResult, StoredRow } from './statement.js';
import { Statements } from './statements.js';
import type { AnyTable } from './table.js';
import { Transaction } from './transaction.js';

export interface ConnectionOptions {
  poolSize: number;
  tables: readonly AnyTable[];
  migrations: Migration[];
  checksWrites: boolean;
}

export interface ServerState {
  /** The time by the server's clock. */
  now: number;
  /** A setting that puts data at risk, in a sentence. */
  risk: string | null;
}

export type Work<Result> = (tx: Transaction) => Result | Promise<Result>;

const MAX_WAITING_WRITES = 10_000;

/** One subclass for each kind of database, in a file with its `Dialect`. */
export abstract class Database {
  /** Whether it is a server, which several processes can share and which runs statements side by side. */
  abstract readonly isShared: boolean;
  readonly statements: Statements;
  readonly read: Reader;
  /** The reads and writes that hold a connection or wait for one. */
  readonly demand = { read: 0, write: 0 };

  /** Reads never share a connection with writes, so they neither see uncommitted rows nor wait for them. */
  constructor(
    dialect: Dialect,
    readonly poolSize: number,
    readonly writeSource: DataSource,
    protected readonly readSource: DataSource,
    /** Whether a write that breaks a rule of `write` or of locks throws. Tests turn it on. */
    readonly checksWrites: boolean,
  ) {
    this.statements = new Statements(writeSource, dialect);
    this.read = new Reader(this.statements, (statement) => this.runRead(statement));
  }

  /**
   * Runs `work` in a transaction and resolves once that is durable. `work` may run again after a
   * deadlock, and holds up other writers: it must make no outside call and start no other write.
   */
  async write<Result>(work: Work<Result>): Promise<Result> {
    refuseInsideWrite('Another write');
    if (this.demand.write >= MAX_WAITING_WRITES) {
      throw new RequestError('UNAVAILABLE', 'Too many writes are waiting. Try again shortly.');
    }
    this.demand.write++;
    try {
      return await withRestarts((begin) =>
        this.transact((tx) => {
          begin(tx);
          return work(tx);
        }),
      );
    } finally {
      this.demand.write--;
    }
  }

  /** The names of the migrations that have yet to run. Throws if the database has had one that is unknown here. */
  async pendingMigrations(runner?: QueryRunner): Promise<string[]> {
    const own = runner ?? this.writeSource.createQueryRunner();
    try {
      const record = this.writeSource.driver.buildTableName('migrations', this.writeSource.driver.schema);
      const select = own.manager.createQueryBuilder().select('name').from(record, 'record');
      const rows = (await own.hasTable(record)) ? await select.getRawMany<{ name: string }>() : [];
      const applied = rows.map(({ name }) => name);
      const known = this.writeSource.migrations.map(({ name = '' }) => name);
      const unknown = applied.find((name) => !known.includes(name));
      if (unknown !== undefined) {
        throw new Error(
          `The database is from a newer version of Tollgraph: it has the migration ${unknown}. Upgrade, or restore a backup.`,
        );
      }
      return known.filter((name) => !applied.includes(name));
    } finally {
      if (!runner) await own.release();
    }
  }

  /** Applies the migrations that are missing. Processes that start together do so once. */
  abstract migrate(): Promise<void>;

  abstract serverState(): Promise<ServerState>;

  /** Null where the database can't carry messages between processes. */
  broadcast(_hear: Hear, _logger: Logger): Broadcast | null {
    return null;
  }

  /** Empties SQLite's write-ahead log, in which old copies of rows linger. False if another process is reading it. */
  purgeLog(): Promise<boolean> {
    return Promise.resolve(true);
  }

  async close(): Promise<void> {
    await this.readSource.destroy();
    await this.writeSource.destroy();
  }

  protected abstract transact<Result>(work: Work<Result>): Promise<Result>;

  protected abstract runRead(statement: Statement): Promise<StatementResult>;

  /**
   * Runs `work` in a transaction that has begun, and gives what to do after its commit. A failed statement
   * fails the work even if its error is caught, since the database may have rolled back.
   */
  protected async perform<Result>(run: RunStatement, work: Work<Result>): Promise<() => Result> {
    let failure: Error | undefined;
    const runUntilFailure: RunStatement = (statement) =>
      failure
        ? Promise.reject(failure)
        : run(statement).catch((error: Error) => {
            throw (failure = error);
          });
    const perform = (): Promise<() => Result> =>
      new Transaction(this.statements, runUntilFailure, this.checksWrites).perform(work);
    const committed = await (this.checksWrites ? forbiddingOutsideCalls(perform) : perform());
    if (failure) throw failure;
    return committed;
  }

  /** The caller must keep other processes from migrating meanwhile. */
  protected async runMigrations(runner: QueryRunner): Promise<void> {
    if ((await this.pendingMigrations(runner)).length === 0) return;
    runner.data.editor = new SchemaEditor(runner, this.statements.dialect, this.statementsOn(runner));
    const executor = new MigrationExecutor(this.writeSource, runner);
    executor.transaction = 'none';
    await executor.executePendingMigrations();
  }

  protected statementsOn(runner: QueryRunner): RunStatement {
    return async ({ text, values = [] }) => {
      try {
        const { records, affected } = await runner.query(text, values as unknown[], true);
        return { rows: records as StoredRow[], affected: affected ?? 0 };
      } catch (error) {
        throw new DatabaseError(error, text.slice(0, 500), (code) => this.statements.dialect.faultOf(code));
      }
    };
  }
}
