import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource, QueryRunner } from 'typeorm';
import { Database, type Work } from './database.js';
import { DatabaseError } from './errors.js';
import type { RunStatement, Statement, StatementResult } from './statement.js';

const MAX_ATTEMPTS = 8;

/** A database server: a pool of connections for reads, and another on which writes run side by side. */
export abstract class PooledDatabase extends Database {
  readonly isShared = true;
  /** Starts a transaction in which a read that follows a lock sees what the lock's last holder wrote. */
  protected abstract readonly begin: string;
  /** Runs once on each connection. */
  protected abstract readonly sessionSetup: readonly string[];
  private readonly preparedConnections = new WeakSet<object>();

  protected async runRead(statement: Statement): Promise<StatementResult> {
    this.demand.read++;
    try {
      return await this.withConnection(this.readSource, (run) => run(statement));
    } finally {
      this.demand.read--;
    }
  }

  protected async transact<Result>(work: Work<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        const committed = await this.withConnection(this.writeSource, (run) =>
          this.commit(run, () => this.perform(run, work)),
        );
        return committed();
      } catch (error) {
        if (!(error instanceof DatabaseError && error.fault === 'conflict') || attempt === MAX_ATTEMPTS)
          throw error;
        await sleep(Math.random() * 2 ** attempt);
      }
    }
  }

  protected async withConnection<Result>(
    source: DataSource,
    use: (run: RunStatement, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    const runner = source.createQueryRunner();
    try {
      const connection = (await runner.connect().catch((error: unknown) => {
        throw new DatabaseError(error);
      })) as object;
      const run = this.statementsOn(runner);
      if (!this.preparedConnections.has(connection)) {
        for (const text of this.sessionSetup) await run({ text });
        this.preparedConnections.add(connection);
      }
      return await use(run, runner);
    } finally {
      await runner.release();
    }
  }

  protected async commit<Result>(run: RunStatement, perform: () => Promise<Result>): Promise<Result> {
    await run({ text: this.begin });
    try {
      const result = await perform();
      await run({ text: 'COMMIT' });
      return result;
    } catch (error) {
      // This fails only when the connection is lost, which rolls back too.
      await run({ text: 'ROLLBACK' }).catch(() => undefined);
      throw error;
    }
  }
}
