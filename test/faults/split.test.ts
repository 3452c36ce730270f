import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runOn } from '../support/databases.js';
import { SUBGRAPH_SECRET } from '../support/deployment.js';
import { seededRandom } from './callers.js';
import { composeFile, composeServices, processesFromCompose } from './compose.js';
import { startFallibleIssuer } from './issuer.js';
import { startPostgres } from './postgres.js';
import { startMariadb, startRedis } from './processes.js';
import { KILLS, report, SEED, TIME_LIMIT } from './settings.js';
import { runUnderFaults, SETTINGS } from './workload.js';

test('the compose file has a health check for each service, a volume, and no default secret', () => {
  const services = Object.values(composeFile.services);
  const secrets = services
    .flatMap(({ environment = {} }) => Object.entries(environment))
    .filter(([name]) => /(KEY|SECRET|^MYSQL_PASSWORD|DATABASE_URL)$/.test(name));

  expect(composeServices.map(([, { command }]) => command.join(' '))).toEqual([
    'serve identity',
    'serve catalog',
    'serve billing',
    'serve gateway',
  ]);
  expect(services.filter(({ healthcheck }) => !healthcheck)).toEqual([]);
  expect(composeFile.services.mysql.volumes).toEqual(['mysql:/var/lib/mysql']);
  expect(secrets.filter(([, value]) => !/\$\{\w+:\?/.test(value))).toEqual([]);
});

test.for([
  ['MariaDB and Redis', startMariadb, startRedis],
  ['PostgreSQL', startPostgres],
])(
  'two replicas of the compose deployment lose nothing under faults, on %s',
  { timeout: TIME_LIMIT },
  async ([servers, startDatabase, startRelay]) => {
    const [database, redis, issuer] = await Promise.all([
      startDatabase(),
      startRelay?.(),
      startFallibleIssuer(),
    ]);
    const dotenv = {
      ...SETTINGS,
      MYSQL_PASSWORD: 'unused',
      TOLLGRAPH_SUBGRAPH_SECRET: SUBGRAPH_SECRET,
      TOLLGRAPH_JWT_ISSUER: issuer.url,
    };
    const processes = await processesFromCompose({
      replicas: 2,
      dotenv,
      databaseUrl: database.url,
      redisUrl: redis?.url,
    });
    // All at once, on a database that has no tables yet.
    await Promise.all(processes.map((one) => one.start()));
    for (const {
      healthcheck: [, , ...args],
      env,
    } of processes)
      execFileSync(process.execPath, args, { env });
    const random = seededRandom(SEED);

    async function killEachKind() {
      for (let count = 0; count < KILLS; count++) {
        const [role] = composeServices[count % composeServices.length];
        const victim = random.pick(processes.filter((one) => one.role === role));
        await sleep(random.below(1000));
        await victim.end('SIGKILL');
        await victim.start();
      }
    }

    async function takeAway(stop, start, milliseconds) {
      await sleep(1000 + random.below(KILLS * 1000));
      await stop();
      await sleep(milliseconds);
      await start();
    }

    const figures = await runUnderFaults({
      urls: processes.filter(({ role }) => role === 'gateway').map(({ url }) => url),
      issuer,
      seed: SEED,
      async inflict({ slowReader }) {
        let stalled;
        // A process that starts while the database is away exits, as it should, so these two take turns.
        const inTurn = async () => {
          await killEachKind();
          await database.end();
          await database.start();
          await sleep(3000);
        };
        await Promise.all([
          inTurn(),
          redis && takeAway(redis.end, redis.start, 5000),
          takeAway(issuer.goAway, () => issuer.rotate().then(issuer.comeBack), 5000),
          takeAway(
            () => (stalled = slowReader.socket).pause(),
            () => stalled.resume(),
            20_000,
          ),
        ]);
      },
      async loggedEvents() {
        const events = await runOn(database.url, 'SELECT * FROM events ORDER BY position');
        return events.map((event) => ({ ...event, position: Number(event.position) }));
      },
    });

    expect(processes.filter((one) => !one.isRunning()).map(({ name }) => name)).toEqual([]);
    expect(await Promise.all(processes.map((one) => one.end('SIGTERM')))).toEqual(
      processes.map(() => [0, null]),
    );
    report(`Split on ${servers}, ${KILLS} kills`, figures);
  },
);
