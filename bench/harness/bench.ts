import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { LocalIssuer } from '../../cli/dev/issuer.js';
import { warn } from '../../cli/output.js';
import type { Environment } from '../../platform/config/settings.js';
import { ADMIN_KEY, asAdmin, claimsOf, WEBHOOK_SECRET } from '../data/calls.js';
import { type Figure, figureOf, type Row } from './figures.js';
import { applyLoad, type Load, send } from './load.js';
import { run, type Server, startServer } from './processes.js';

export interface BenchOptions {
  /** A PostgreSQL, MySQL or MariaDB server. Without one, SQLite is measured. */
  serverUrl?: string;
  redisUrl?: string;
  customers: number;
  seconds: number;
  repeats: number;
}

export type Scenario = (bench: Bench) => Promise<Row[]>;

/** What scenarios share: seeded databases, servers that end with the scenario, and the way that rates are compared. */
export class Bench {
  private readonly servers: Server[] = [];
  private readonly tokens = new Map<number, string>();

  constructor(
    readonly options: BenchOptions,
    readonly issuer: LocalIssuer,
  ) {}

  get databaseKind(): string {
    return this.options.serverUrl?.split(':')[0] ?? 'sqlite';
  }

  async emptyDatabase(name: string): Promise<string> {
    const { serverUrl } = this.options;
    for (const suffix of serverUrl ? [] : ['', '-wal', '-shm'])
      rmSync(`.bench/${name}.db${suffix}`, { force: true });
    if (serverUrl) await recreateDatabase(serverUrl, `tollgraph_bench_${name}`);
    return this.databaseUrl(name);
  }

  /** Seeds on first use. Delete `.bench/` to seed again. */
  async seededDatabase(customers: number = this.options.customers): Promise<string> {
    const marker = `.bench/${this.databaseKind}-${customers}.seeded`;
    if (!existsSync(marker)) {
      warn(`Seeding ${customers} customers.`);
      const [code] = (await once(
        run(
          'bench/data/seed.js',
          [String(customers)],
          this.environment(await this.emptyDatabase(String(customers))),
        ),
        'exit',
      )) as [number];
      if (code !== 0) throw new Error('Seeding failed.');
      writeFileSync(marker, '');
    }
    return this.databaseUrl(String(customers));
  }

  environment(databaseUrl: string): Environment {
    return {
      ...this.issuer.environment,
      DATABASE_URL: databaseUrl,
      TOLLGRAPH_ADMIN_KEY: ADMIN_KEY,
      CLERK_WEBHOOK_SECRET: WEBHOOK_SECRET,
      TOLLGRAPH_LOG_LEVEL: 'error',
    };
  }

  async start(file: string, args: string[], environment: Environment): Promise<Server> {
    const server = await startServer(file, args, environment);
    this.servers.push(server);
    return server;
  }

  /** `tollgraph serve`, as it ships. */
  async startTollgraph(databaseUrl?: string, settings: Environment = {}): Promise<Server> {
    return this.start('cli/main.js', ['serve'], {
      ...this.environment(databaseUrl ?? (await this.seededDatabase())),
      ...settings,
    });
  }

  async stopServers(): Promise<void> {
    for (const server of this.servers.splice(0).reverse()) await server.stop();
  }

  /** A session token for the admin of each of the first `count` customers. */
  async userTokens(count: number): Promise<string[]> {
    for (let index = this.tokens.size; index < count; index++)
      this.tokens.set(index, await this.issuer.sign(claimsOf(index), 7200));
    return [...this.tokens.values()].slice(0, count);
  }

  async rate(load: Load): Promise<number> {
    const { answers, seconds } = await applyLoad(load, { duration: this.options.seconds });
    return answers / seconds;
  }

  /** Measures each once to warm it up, and then all in turn, so that a slow minute of the machine falls on all alike. */
  async interleave<Name extends string>(
    measures: Record<Name, () => Promise<number>>,
  ): Promise<Record<Name, Figure>> {
    const contenders = Object.entries<() => Promise<number>>(measures).map(([name, measure]) => ({
      name,
      measure,
      values: [] as number[],
    }));
    for (let round = 0; round <= this.options.repeats; round++) {
      for (const { measure, values } of contenders) {
        values.push(await measure());
        // What one server still does in the background must not slow the next.
        await sleep(700);
      }
    }
    return Object.fromEntries(
      contenders.map(({ name, values }) => [name, figureOf(values.slice(1))]),
    ) as Record<Name, Figure>;
  }

  private databaseUrl(name: string): string {
    const { serverUrl } = this.options;
    return serverUrl
      ? Object.assign(new URL(serverUrl), { pathname: `/tollgraph_bench_${name}` }).href
      : `sqlite:${resolve(`.bench/${name}.db`)}`;
  }
}

async function recreateDatabase(serverUrl: string, name: string): Promise<void> {
  const statements = [`DROP DATABASE IF EXISTS ${name}`, `CREATE DATABASE ${name}`];
  const pool = serverUrl.startsWith('mysql:')
    ? mysql.createPool(serverUrl)
    : new pg.Pool({ connectionString: serverUrl });
  for (const text of statements) await (pool as { query(text: string): Promise<unknown> }).query(text);
  await pool.end();
}

export async function untilApplied({ url }: Server): Promise<void> {
  const pending = asAdmin('{ webhookDeliveries(status: PENDING, first: 1) { nodes { id } } }', {}, 'nodes');
  while (!(await send(url, pending)).includes('"nodes":[]')) await sleep(10);
}

/** Waits for what a measurement has left to do in the background, so that it does not slow the next contender. */
export async function untilQuiet(server: Server): Promise<void> {
  while ((await metric(server, /^tollgraph_billing_worker_lag_seconds (\S+)/m)) > 0) await sleep(100);
  await sleep(700);
}

export async function residentMegabytes(server: Server): Promise<number> {
  return (await metric(server, /area="resident"} (\d+)/)) / 1e6;
}

async function metric({ url }: Server, pattern: RegExp): Promise<number> {
  const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  return Number(pattern.exec(await response.text())?.[1]);
}
