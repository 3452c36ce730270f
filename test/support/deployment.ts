import { once } from 'node:events';
import { createServer } from 'node:net';
import { startApp } from '../../cli/app.js';

export const SUBGRAPH_SECRET = 'test-subgraph-secret-0123456789abcdefghij';
export const SUBGRAPH_NAMES = ['identity', 'catalog', 'billing'];

/** With TEST_SPLIT, and so a database server, each test's server is a gateway and three subgraphs that talk over HTTP. */
export const runsSplit = Boolean(process.env.TEST_SPLIT);

/** A port below the range that the system hands out by itself, so that it stays free while its server restarts. */
export async function freePort() {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const probe = createServer().listen(port, '127.0.0.1');
    if (
      await once(probe, 'listening').then(
        () => true,
        () => false,
      )
    )
      return new Promise((resolve) => probe.close(() => resolve(port)));
  }
}

export async function startTollgraph(
  environment,
  logger,
  split = runsSplit && !environment.DATABASE_URL.startsWith('sqlite'),
) {
  if (split) return startSplit(environment, logger);
  const app = await startApp(environment, { logger });
  return { ...app, runtimeOf: () => app.runtime, stop: () => app.runtime.stop() };
}

async function startSplit(environment, logger) {
  const { startRole } = await import('../../cli/split.js');
  const shared = {
    TOLLGRAPH_SUBGRAPH_SECRET: SUBGRAPH_SECRET,
    REDIS_URL: process.env.TEST_REDIS_URL,
    TOLLGRAPH_DATABASE_POOL_SIZE: '4',
    ...environment,
  };
  const ports = {};
  for (const name of SUBGRAPH_NAMES) {
    ports[name] = await freePort();
    shared[`TOLLGRAPH_${name.toUpperCase()}_URL`] = `http://127.0.0.1:${ports[name]}`;
  }
  const running = {};
  async function start(role, name = role) {
    const own = name === 'gateway' ? {} : { PORT: String(ports[role] ?? 0), TOLLGRAPH_METRICS_PORT: '' };
    return (running[name] = await startRole(role, { ...shared, ...own }, { logger }));
  }
  async function stopOne(name) {
    await running[name].runtime.stop();
    delete running[name];
  }
  for (const role of [...SUBGRAPH_NAMES, 'gateway']) await start(role);

  return {
    ...running.gateway,
    start,
    stopOne,
    urlOf: (name) => running[name].url,
    runtimeOf: (name) => (running[name] ?? running.gateway).runtime,
    async stop() {
      for (const name of Object.keys(running).reverse()) await stopOne(name);
    },
  };
}
