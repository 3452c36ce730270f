import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataSource, type QueryRunner } from 'typeorm';
import { Database, type Work } from './database.js';
import { DatabaseError } from './errors.js';
import { driverOptions } from './mysql-options.js';
import type { ConnectionOptions } from './open.js';
import type { RunStatement, StatementResult } from './reader.js';
import { Sql, sql } from './sql.js';

const MAX_ATTEMPTS = 8;

const SESSION_SETUP = [
  // Fixed here because the driver's escaping is unsafe under NO_BACKSLASH_ESCAPES.
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES,ONLY_FULL_GROUP_BY,NO_ENGINE_SUBSTITUTION', innodb_lock_wait_timeout = 10",
  // A read that follows a lock must see what the lock's last holder wrote.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
];

export class MysqlDatabase extends Database {
  private readonly preparedConnections = new WeakSet<object>();

  static async open(
    url: string,
    poolSize: number,
    { entities, migrations, checksWrites }: ConnectionOptions,
  ): Promise<MysqlDatabase> {
    const shared = {
      type: 'mysql',
      url,
      poolSize,
      charset: 'utf8mb4',
      timezone: 'Z',
      bigNumberStrings: false,
      trace: false,
      extra: driverOptions(url),
    } as const;
    const reader = await new DataSource(shared).initialize();
    // MariaDB describes its columns in its own way, which migrations must know.
    const [server] = await reader.query<{ version: string }[]>('SELECT VERSION() AS version');
    const type = server?.version.includes('MariaDB') ? 'mariadb' : 'mysql';
    const writer = await new DataSource({ ...shared, type, entities, migrations }).initialize();
    return new MysqlDatabase('mysql', poolSize, writer, reader, checksWrites);
  }

  migrate(): Promise<void> {
    return this.withConnection(this.writeSource, async (run, runner) => {
      const [database] = (await run(sql`SELECT DATABASE() AS name`)).rows;
      // Every release must come to the same name. MySQL has had no MD5() of its own since 9.6.
      const lock = `tollgraph:${hash('md5', String(database?.name))}`;
      const { rows } = await run(sql`SELECT GET_LOCK(${lock}, 600) AS granted`);
      if (rows[0]?.granted !== 1) throw new Error('Another process has been migrating for ten minutes.');
      try {
        await this.runMigrations(runner);
      } finally {
        await run(sql`DO RELEASE_LOCK(${lock})`);
      }
    });
  }

  protected async runRead(statement: Sql): Promise<StatementResult> {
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
          commit(run, () => this.perform(run, work)),
        );
        return committed();
      } catch (error) {
        if (!(error instanceof DatabaseError && error.isLockConflict) || attempt === MAX_ATTEMPTS)
          throw error;
        await sleep(Math.random() * 2 ** attempt);
      }
    }
  }

  private async withConnection<Result>(
    source: DataSource,
    use: (run: RunStatement, runner: QueryRunner) => Promise<Result>,
  ): Promise<Result> {
    const runner = source.createQueryRunner();
    try {
      const connection = (await runner.connect().catch((error: unknown) => {
        throw new DatabaseError(error);
      })) as object;
      if (!this.preparedConnections.has(connection)) {
        for (const text of SESSION_SETUP) {
          await runner.query(text).catch((error: unknown) => {
            throw new DatabaseError(error);
          });
        }
        this.preparedConnections.add(connection);
      }
      return await use(this.statementsOn(runner), runner);
    } finally {
      await runner.release();
    }
  }
}

async function commit<Result>(run: RunStatement, perform: () => Promise<Result>): Promise<Result> {
  await run(new Sql('START TRANSACTION'));
  try {
    const committed = await perform();
    await run(new Sql('COMMIT'));
    return committed;
  } catch (error) {
    // This fails only when the connection is lost, which rolls back too.
    await run(new Sql('ROLLBACK')).catch(() => undefined);
    throw error;
  }
}
