import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openRuntime } from '../../cli/app.js';
import { examine } from '../../cli/doctor/examine.js';
import { Filter } from '../../platform/database/filter.js';
import { connectDatabase } from '../../platform/database/open.js';
import { notificationDeliveries } from '../../subgraphs/billing/notifications/deliveries/tables.js';
import { serverFolder, startPooler, startPostgres } from '../faults/postgres.js';
import { makeCertificates } from '../support/certificates.js';
import { company } from '../support/clerk.js';
import { blankDatabase, databaseKind, runOn } from '../support/databases.js';
import { wholeGraph } from '../support/graph.js';
import { ADMIN_KEY, startServer } from '../support/server.js';

/** `TLS`, `plain`, or why there was no connection. */
async function outcomeOf(url) {
  try {
    const database = await connectDatabase({
      location: { kind: 'postgres', url },
      poolSize: 1,
      tables: [],
      migrations: [],
    });
    const [{ ssl }] = await database.read.query({
      text: 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()',
    });
    await database.close();
    return ssl ? 'TLS' : 'plain';
  } catch (error) {
    return error.message;
  }
}

async function runtimeOn(DATABASE_URL) {
  const runtime = await openRuntime({ DATABASE_URL, TOLLGRAPH_LOG_LEVEL: 'silent' });
  onTestFinished(() => runtime.stop());
  return runtime;
}

describe.runIf(databaseKind === 'postgres')('on PostgreSQL', () => {
  test('TLS, logins and rights are as hosted services have them', { timeout: 120_000 }, async () => {
    const folder = serverFolder();
    const { ca, otherCa, own, client } = makeCertificates(folder);
    const rules = join(folder, 'rules');
    writeFileSync(
      rules,
      'host all root all trust\nhostnossl all local all trust\nhostssl all client all cert\nhostssl all app all scram-sha-256\n',
    );
    const tls = { ssl: 'on', ssl_ca_file: ca.cert, ssl_cert_file: own.cert, ssl_key_file: own.key };
    const { url } = await startPostgres({ ...tls, hba_file: rules, synchronous_commit: 'off' }, folder);
    await runOn(
      url,
      "CREATE USER local; CREATE USER client; CREATE USER app PASSWORD 'p@ss/ %word'; ALTER USER app SET synchronous_commit = on",
    );
    await runOn(url, "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'");
    const byName = url.replace('127.0.0.1', 'localhost');
    const app = url.replace('postgres://root', `postgresql://app:${encodeURIComponent('p@ss/ %word')}`);
    const certified = `${url.replace('root', 'client')}?sslrootcert=${ca.cert}`;
    const untrusted = /certificate.*sslrootcert/;

    for (const [target, expected] of [
      [url, /^TLS$/],
      [url.replace('root', 'local'), /^plain$/],
      [app, /^TLS$/],
      [`${url}?sslmode=disable`, /^plain$/],
      [`${url}?sslmode=require`, /^TLS$/],
      [`${url}?sslmode=no-verify`, /^TLS$/],
      [`${url}?ssl=true`, untrusted],
      [`${url}?sslmode=verify-full`, untrusted],
      [`${url}?sslmode=require&sslrootcert=system`, untrusted],
      [`${url}?sslmode=require&sslrootcert=${otherCa.cert}`, untrusted],
      [`${url}?sslmode=verify-full&sslrootcert=${ca.cert}`, /^TLS$/],
      [`${byName}?sslmode=verify-full&sslrootcert=${ca.cert}`, /does not match/],
      [`${byName}?sslmode=verify-ca&sslrootcert=${ca.cert}`, /^TLS$/],
      [`${url}?sslmode=requierd`, /is not understood/],
      [`${app}?sslmode=disable`, /Ask for TLS in its URL/],
      [`${app}?sslmode=require&channel_binding=require&connection_limit=1&connect_timeout=15`, /^TLS$/],
      [certified, /valid client certificate/],
      [`${certified}&sslcert=${client.cert}&sslkey=${client.key}`, /^TLS$/],
      [url.replace(/postgres$/, 'latin'), /encoding is LATIN1/],
      [`${url}?schema=a";b`, /must be one name/],
    ])
      expect(await outcomeOf(target), target).toMatch(expected);

    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv('PGSSLMODE', 'verify-full');
    expect(await outcomeOf(app)).toMatch(untrusted);
    expect(await outcomeOf(`${url}?sslmode=disable`)).toBe('plain');
    vi.stubEnv('PGSSLROOTCERT', ca.cert);
    expect(await outcomeOf(app)).toBe('TLS');
    vi.unstubAllEnvs();

    const DATABASE_URL = `${app}?sslmode=require`;
    await expect(openRuntime({ DATABASE_URL })).rejects.toThrow(
      /schema tollgraph can't be made: permission denied/,
    );
    await runOn(url, 'CREATE SCHEMA tollgraph AUTHORIZATION app');
    await runtimeOn(DATABASE_URL);
    const finding = async (environment, name = 'Database') =>
      (await examine({ ...environment, TOLLGRAPH_ADMIN_KEY: ADMIN_KEY })).find(({ check }) => check === name)
        .detail;
    expect(await finding({ DATABASE_URL })).toContain('certificate is not checked');
    expect(await finding({ DATABASE_URL }, 'Failed deliveries')).toBe('None.');
    expect(await finding({ DATABASE_URL: url })).toContain('synchronous_commit is off');
  });

  test('a server with no TLS is refused by a URL that asks for it', async () => {
    expect(await outcomeOf(`${await blankDatabase()}&sslmode=prefer`)).toContain('Its URL asks for TLS');
  });

  test("an app's tables of the same names are never taken over", async () => {
    const url = await blankDatabase();
    const schema = new URL(url).searchParams.get('schema');
    await runOn(
      url,
      `CREATE SCHEMA ${schema}; CREATE TABLE users (id int); CREATE TABLE migrations (name text)`,
    );

    await expect(openRuntime({ DATABASE_URL: url })).rejects.toThrow(
      "not Tollgraph's: migrations, users. Name another",
    );

    const elsewhere = url.replace(
      `schema=${schema}`,
      `options=${encodeURIComponent(`-c search_path=Own-${schema}`)}`,
    );
    const server = await startServer({ DATABASE_URL: elsewhere });
    await server.deliver(...company('acme').history);
    expect(await runOn(url, `SELECT id FROM "Own-${schema}".users`)).toHaveLength(2);
    expect(await runOn(url, `SELECT tablename FROM pg_tables WHERE schemaname = '${schema}'`)).toHaveLength(
      2,
    );
  });

  test('wake-ups reach other processes with no Redis, also after the connection was cut', async () => {
    const url = await blankDatabase();
    const name = new URL(url).searchParams.get('schema');
    const [sender, hearer] = [await runtimeOn(url), await runtimeOn(`${url}&application_name=${name}`)];
    const heard = vi.fn();
    hearer.wakeups.on('timers', heard);
    const isHeard = () => {
      sender.wakeups.notify('timers');
      return heard.mock.calls.length > 0;
    };

    await expect.poll(isHeard).toBe(true);
    await runOn(
      url,
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = '${name}'`,
    );
    heard.mockClear();
    await expect.poll(isHeard).toBe(true);
  });

  test('a process stops although its server has gone silent', { timeout: 30_000 }, async () => {
    const url = new URL(await blankDatabase());
    const { hostname, port } = url;
    const sockets = [];
    const relay = createServer({ allowHalfOpen: true }, (near) => {
      const far = connect(port || 5432, hostname);
      sockets.push(...[near, far].map((socket) => socket.on('error', () => {})));
      near.pipe(far).pipe(near);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => {
      relay.close();
      for (const socket of sockets) socket.destroy();
    });
    url.host = `127.0.0.1:${relay.address().port}`;
    const database = await connectDatabase({
      location: { kind: 'postgres', url: url.href },
      poolSize: 1,
      tables: [],
      migrations: [],
    });
    const heard = vi.fn();
    const broadcast = database.broadcast(heard, { info() {}, warn() {} });
    await expect.poll(() => broadcast.send('hello').then(() => heard.mock.calls.length)).toBeGreaterThan(0);

    for (const socket of sockets) socket.unpipe();

    await expect(broadcast.stop().then(() => database.close())).resolves.toBeUndefined();
  });

  test('an order that can hold no null is read from its index', async () => {
    const { database } = await runtimeOn(await blankDatabase());
    const where = { channelId: 'a', status: 'PENDING', nextAttemptAt: { lte: 5 } };
    const { text, values } = database.statements.select(new Filter(notificationDeliveries, where, 'read'), {
      orderBy: { nextAttemptAt: 'ASC' },
      limit: 1,
    });

    const plan = await database.write(async (tx) => {
      await tx.query({ text: 'SET LOCAL enable_sort = off' });
      return tx.query({ text: `EXPLAIN ${text}`, values });
    });

    expect(JSON.stringify(plan)).not.toContain('Sort');
  });

  test('two replicas start together, and work, behind a pooler in transaction mode', async () => {
    const DATABASE_URL = await startPooler(await blankDatabase());
    const [first, second] = await Promise.all([
      startServer({ DATABASE_URL }),
      startServer({ DATABASE_URL: `${DATABASE_URL}&pgbouncer=true` }),
    ]);
    const direct = await startServer();
    const { history } = company('acme');
    const stream = await first.socket().subscribe('subscription { identityEvents { cursor } }');

    await Promise.all([second.deliver(...history), direct.deliver(...history)]);

    expect(await stream.take(1)).toEqual([{ cursor: '1' }]);
    expect(await wholeGraph(first)).toEqual(await wholeGraph(direct));
  });
});
