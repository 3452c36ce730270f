import type { DataSource, QueryRunner } from 'typeorm';
import { RequestError } from '../errors.js';
import { DatabaseError } from './errors.js';
import type { Dialect } from './location.js';
import { Reader, type RunStatement, type StatementResult } from './reader.js';
import type { Sql } from './sql.js';
import type { StoredRow } from './table.js';
import type { Transaction } from './transaction.js';

export type Work<Result> = (tx: Transaction) => Result | Promise<Result>;

const MAX_WAITING_WRITES = 10_000;

export abstract class Database {
  readonly read: Reader;
  /** How many statements this process has run. */
  statementCount = 0;
  protected waitingWrites = 0;

  /** Reads never share a connection with writes, so they neither see uncommitted rows nor wait for them. */
  protected constructor(
    readonly dialect: Dialect,
    readonly writeSource: DataSource,
    protected readonly readSource: DataSource,
  ) {
    this.read = new Reader(dialect, (statement) => this.runRead(statement));
  }

  /**
   * Runs `work` in a transaction and resolves once that is durable. `work` may run again after a
   * deadlock, and holds up other writers: it must have no outside effects and start no other write.
   */
  async write<Result>(work: Work<Result>): Promise<Result> {
    if (this.waitingWrites >= MAX_WAITING_WRITES) {
      throw new RequestError('UNAVAILABLE', 'Too many writes are waiting. Try again shortly.');
    }
    this.waitingWrites++;
    try {
      return await this.transact(work);
    } finally {
      this.waitingWrites--;
    }
  }

  /** Applies the migrations that are missing. Processes that start together do so once. */
  abstract migrate(): Promise<void>;

  async close(): Promise<void> {
    await this.readSource.destroy();
    await this.writeSource.destroy();
  }

  protected abstract transact<Result>(work: Work<Result>): Promise<Result>;

  protected abstract runRead(statement: Sql): Promise<StatementResult>;

  protected statementsOn(runner: QueryRunner): RunStatement {
    return async ({ text, values }) => {
      this.statementCount++;
      try {
        const { records, affected } = await runner.query(text, values as unknown[], true);
        return { rows: records as StoredRow[], affected: affected ?? 0 };
      } catch (error) {
        throw new DatabaseError(error, text.slice(0, 500));
      }
    };
  }
}
