import { hash } from 'node:crypto';
import pg from 'pg';
import { DataSource, type QueryRunner } from 'typeorm';
import { messageOf } from '../errors.js';
import type { Logger } from '../logger.js';
import type { Broadcast, Hear } from './broadcast.js';
import type { ConnectionOptions, ServerState } from './database.js';
import type { Dialect } from './dialect.js';
import { PooledDatabase } from './pooled.js';
import { listenThrough } from './postgres-listener.js';
import { type PostgresOptions, postgresOptions } from './postgres-options.js';
import type { RunStatement, SqlValue } from './statement.js';

// A pooler may give each transaction another connection. So nothing here sets or keeps anything in a session:
// tables are named with their schema, statements are not prepared by name, and locks end with the transaction.

/** Text has no length here, since `escapeNul` may add to it. Lengths are checked before a row is sent. */
const TYPES = { varchar: 'text', text: 'text', integer: 'bigint', flag: 'smallint' } as const;

/** JSON functions refuse a NUL and a lone surrogate, so their escapes are made those of other characters. */
const readableJson = (column: string): string =>
  String.raw`REPLACE(REPLACE(${column}, E'\\u0000', E'\\u0020'), E'\\ud', E'\\u2')`;

/** `IS JSON` came only with version 16. */
const IS_JSON = `CREATE OR REPLACE FUNCTION tollgraph_is_json(candidate text) RETURNS boolean
  LANGUAGE plpgsql IMMUTABLE STRICT
  AS 'BEGIN PERFORM candidate::json; RETURN true; EXCEPTION WHEN data_exception THEN RETURN false; END'`;

function dialectIn(schema: string): Dialect {
  return {
    storageOf: ({ storage }) => ({
      type: TYPES[storage],
      collation: TYPES[storage] === 'text' ? 'C' : undefined,
    }),
    maxNameLength: 63,
    hasRowLocks: true,
    hasNaturalOrder: false,
    positionOf: (text, column) => `STRPOS(${column}, ${text})`,
    isNotJson: (column) => `NOT "${schema}".tollgraph_is_json(${readableJson(column)})`,
    jsonNumber: (column, field) => `CAST(CAST(${readableJson(column)} AS json) ->> '${field}' AS numeric)`,
    longList: (values) => ({
      text: `SELECT CAST(JSON_ARRAY_ELEMENTS_TEXT(?) AS ${typeof values[0] === 'number' ? 'bigint' : 'text'})`,
      values: [JSON.stringify(values.map(escapeNul))],
    }),
    faultOf(code) {
      // A deadlock, a failure to serialize, and a lock that was waited for too long.
      if (['40P01', '40001', '55P03'].includes(code)) return 'conflict';
      // The classes of bad data, broken constraints, bad statements and passed limits. Rights can be granted later.
      return /^(21|22|23|42|54)/.test(code) && code !== '42501' ? 'permanent' : 'transient';
    },
  };
}

/* eslint-disable no-control-regex -- These two characters are the point. */

/** PostgreSQL can't store NUL. It becomes U+0001 twice, and U+0001 gains a U+0002, which keeps the order of texts. */
function escapeNul(value: SqlValue): SqlValue {
  return typeof value === 'string'
    ? value.replace(/[\0\x01]/g, (found) => (found === '\0' ? '\x01\x01' : '\x01\x02'))
    : value;
}

function restoreNul(stored: string): string {
  return stored.includes('\x01')
    ? stored.replace(/\x01[\x01\x02]/g, (found) => (found === '\x01\x01' ? '\0' : '\x01'))
    : stored;
}

/* eslint-enable no-control-regex */

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
types.setTypeParser(pg.types.builtins.TEXT, restoreNul);

/** As libpq does, tries TLS first. Hosts rely on that, and give URLs that don't mention it. */
async function agreedOptions(url: string): Promise<PostgresOptions> {
  const asGiven = postgresOptions(url);
  if (!asGiven.leavesTlsOpen) return asGiven;
  const encrypted = postgresOptions(url, 'require');
  const trial = new pg.Client(encrypted.client).on('error', () => undefined);
  try {
    await trial.connect();
    return encrypted;
  } catch (error) {
    if (/does not support SSL|SSL (on|encryption)$/.test(messageOf(error))) return asGiven;
    throw error;
  } finally {
    void trial.end();
  }
}

export class PostgresDatabase extends PooledDatabase {
  protected readonly begin = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '10s'";
  protected readonly sessionSetup = [];

  private constructor(
    private readonly options: PostgresOptions,
    ...rest: ConstructorParameters<typeof PooledDatabase>
  ) {
    super(...rest);
  }

  static async open(
    url: string,
    { poolSize, tables, migrations, checksWrites }: ConnectionOptions,
  ): Promise<PostgresDatabase> {
    const options = await agreedOptions(url);
    const { schema, client } = options;
    // Given to the pool, the time limit for connecting would also end the wait for a busy connection.
    class Client extends pg.Client {
      constructor() {
        super({ ...client, types });
      }
    }
    const shared = {
      type: 'postgres',
      driver: pg,
      schema,
      poolSize,
      installExtensions: false,
      extra: { Client, idleTimeoutMillis: 60_000 },
    } as const;
    const reader = await new DataSource(shared).initialize();
    try {
      const [server] = await reader.query<{ server_encoding: string }[]>('SHOW server_encoding');
      if (server?.server_encoding !== 'UTF8')
        throw new Error(`Its encoding is ${server?.server_encoding}. Create it with ENCODING 'UTF8'.`);
      const dialect = dialectIn(schema);
      const entities = tables.map((table) => table.toEntity(dialect));
      const writer = await new DataSource({ ...shared, entities, migrations }).initialize();
      return new PostgresDatabase(options, dialect, poolSize, writer, reader, checksWrites);
    } catch (error) {
      await reader.destroy();
      throw error;
    }
  }

  /** One transaction, so a migration that fails leaves nothing behind. */
  migrate(): Promise<void> {
    const { schema } = this.options;
    return this.withConnection(this.writeSource, (run, runner) =>
      this.commit(run, async () => {
        await run({
          text: `SET LOCAL lock_timeout = '10min'; SET LOCAL statement_timeout = 0; SET LOCAL search_path = "${schema}"`,
        });
        // Every release must come to the same number.
        const lock = Number.parseInt(hash('sha256', `tollgraph:${schema}`).slice(0, 12), 16);
        await run({ text: 'SELECT pg_advisory_xact_lock(?)', values: [lock] });
        await this.claimSchema(run);
        await this.runMigrations(runner);
      }),
    );
  }

  async serverState(): Promise<ServerState> {
    const [server] = await this.read.query({
      text: `SELECT EXTRACT(EPOCH FROM NOW()) * 1000 AS now, CURRENT_SETTING('fsync') AS fsync,
        CURRENT_SETTING('synchronous_commit') AS synchronous_commit`,
    });
    const off = ['fsync', 'synchronous_commit'].find((name) => server?.[name] === 'off');
    return {
      now: Number(server?.now),
      risk: off ? `${off} is off, so a crash can lose acknowledged writes.` : this.options.risk,
    };
  }

  override broadcast(hear: Hear, logger: Logger): Broadcast | null {
    const { client, schema, isPooled } = this.options;
    if (isPooled) return null;
    const channel = `tollgraph_${hash('sha256', schema).slice(0, 16)}`;
    const notify = async (message: string): Promise<void> => {
      await this.read.query({ text: 'SELECT pg_notify(?, ?)', values: [channel, message] });
    };
    return listenThrough({ client, channel, notify, hear, logger });
  }

  protected override statementsOn(runner: QueryRunner): RunStatement {
    const run = super.statementsOn(runner);
    return ({ text, values = [] }) => {
      let count = 0;
      return run({ text: text.replaceAll('?', () => `$${++count}`), values: values.map(escapeNul) });
    };
  }

  /** Before the first migration: makes the schema, and refuses one in which an app has tables of the same names. */
  private async claimSchema(run: RunStatement): Promise<void> {
    const { schema } = this.options;
    const { rows } = await run({
      text: 'SELECT relname FROM pg_namespace n LEFT JOIN pg_class ON relnamespace = n.oid WHERE nspname = ?',
      values: [schema],
    });
    const present = new Set(rows.map(({ relname }) => relname));
    // The first migration makes it, and an app is unlikely to.
    if (present.has('mirrored_objects')) return;
    const own = ['migrations', ...this.writeSource.entityMetadatas.map(({ tableName }) => tableName)];
    const taken = own.filter((name) => present.has(name));
    if (taken.length > 0)
      throw new Error(
        `The schema ${schema} has tables that are not Tollgraph's: ${taken.join(', ')}. Name another with ?schema= in the URL.`,
      );
    if (rows.length === 0)
      await run({ text: `CREATE SCHEMA "${schema}"` }).catch((error: Error) => {
        throw new Error(
          `The schema ${schema} can't be made: ${error.message}. Make it for this user, or name one with ?schema= in the URL.`,
          { cause: error },
        );
      });
    await run({ text: IS_JSON });
  }
}
