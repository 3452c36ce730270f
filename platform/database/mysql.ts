import { hash } from 'node:crypto';
import { DataSource } from 'typeorm';
import { SECOND } from '../time/duration.js';
import type { ConnectionOptions, ServerState } from './database.js';
import type { Dialect } from './dialect.js';
import { driverOptions } from './mysql-options.js';
import { PooledDatabase } from './pooled.js';
import { plainList } from './statement.js';

const TYPES = { varchar: 'varchar', text: 'longtext', integer: 'bigint', flag: 'tinyint' } as const;

/** The default collations treat `a`, `A` and `a ` as one key. The exact one has a name in each server. */
const EXACT_COLLATIONS = { mariadb: 'utf8mb4_nopad_bin', mysql: 'utf8mb4_0900_bin' };

/** JSON functions refuse a lone surrogate, so its escape is made that of another character. */
const readableJson = (column: string): string => String.raw`REPLACE(${column}, '\\ud', '\\u2')`;

function dialectOf(server: keyof typeof EXACT_COLLATIONS): Dialect {
  return {
    storageOf: ({ storage, length }) => ({
      type: TYPES[storage],
      length,
      collation: storage === 'varchar' || storage === 'text' ? EXACT_COLLATIONS[server] : undefined,
    }),
    maxNameLength: 64,
    hasRowLocks: true,
    hasNaturalOrder: true,
    positionOf: (text, column) => `INSTR(${column}, ${text})`,
    isNotJson: (column) => `JSON_VALID(${readableJson(column)}) = 0`,
    // A JSON null is 0 once it is added to.
    jsonNumber: (column, field) => `NULLIF(JSON_EXTRACT(${readableJson(column)}, '$.${field}') + 0, 0)`,
    // The driver writes the values into the text.
    longList: plainList,
    faultOf(code) {
      if (/^ER_LOCK_(DEADLOCK|WAIT_TIMEOUT)$/.test(code)) return 'conflict';
      const isPermanent =
        /^ER_(DUP_ENTRY|BAD_|PARSE_|DATA_|TRUNCATED_|WARN_DATA_|WRONG_|NO_DEFAULT_|NET_PACKET_TOO_LARGE)/.test(
          code,
        );
      return isPermanent ? 'permanent' : 'transient';
    },
  };
}

export class MysqlDatabase extends PooledDatabase {
  protected readonly begin = 'START TRANSACTION';
  protected readonly sessionSetup = [
    // Fixed here because the driver's escaping is unsafe under NO_BACKSLASH_ESCAPES.
    "SET SESSION sql_mode = 'STRICT_ALL_TABLES,ONLY_FULL_GROUP_BY,NO_ENGINE_SUBSTITUTION', innodb_lock_wait_timeout = 10",
    'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  ];

  static async open(
    url: string,
    { poolSize, tables, migrations, checksWrites }: ConnectionOptions,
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
    const dialect = dialectOf(type);
    const entities = tables.map((table) => table.toEntity(dialect));
    const writer = await new DataSource({ ...shared, type, entities, migrations }).initialize();
    return new MysqlDatabase(dialect, poolSize, writer, reader, checksWrites);
  }

  migrate(): Promise<void> {
    return this.withConnection(this.writeSource, async (run, runner) => {
      const [database] = (await run({ text: 'SELECT DATABASE() AS name' })).rows;
      // Every release must come to the same name. MySQL has had no MD5() of its own since 9.6.
      const values = [`tollgraph:${hash('md5', String(database?.name))}`];
      const { rows } = await run({ text: 'SELECT GET_LOCK(?, 600) AS granted', values });
      if (rows[0]?.granted !== 1) throw new Error('Another process has been migrating for ten minutes.');
      try {
        await this.runMigrations(runner);
      } finally {
        await run({ text: 'DO RELEASE_LOCK(?)', values });
      }
    });
  }

  async serverState(): Promise<ServerState> {
    const [server] = await this.read.query({
      text: 'SELECT UNIX_TIMESTAMP() AS seconds, @@innodb_flush_log_at_trx_commit AS flushing',
    });
    const isDurable = Number(server?.flushing) === 1;
    return {
      now: Number(server?.seconds) * SECOND,
      risk: isDurable
        ? null
        : 'innodb_flush_log_at_trx_commit is not 1, so a crash can lose acknowledged writes.',
    };
  }
}
