import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { startApp } from '../../cli/app.js';
import { remoteGraph } from '../../cli/connect.js';
import { runCli, spawnCli } from '../support/cli.js';
import { blankDatabase, scratchFolder } from '../support/databases.js';
import { ADMIN_KEY } from '../support/server.js';

test("a newcomer's first minute: dev, the printed query, watch and send", async () => {
  const dev = spawnCli(['dev', '--port', '0']);
  const [, url, body, token] = await dev.waitFor(/curl (\S+)\/graphql[^]*-d '(.*)'[^]*Bearer (\S+)'/);

  const { viewer } = await remoteGraph(url, token)(JSON.parse(body).query, {});
  expect(viewer).toMatchObject({
    organization: { name: 'Lighthouse Studio' },
    customer: { subscriptions: { nodes: [{ status: 'ACTIVE', plan: { name: 'Team' } }] } },
  });

  const watch = spawnCli(['watch', '--json'], { cwd: dev.cwd });
  await watch.waitFor(/Watching/);
  const sent = await runCli(['send', 'clerk', resolve('examples/clerk/upgrade.json')], { cwd: dev.cwd });
  expect(sent).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('subscriptionItem.active is APPLIED'),
  });
  await watch.waitFor(/"subscription.updated".*"Lighthouse Studio".*"Scale"/);

  dev.child.kill('SIGINT');
  expect(await dev.finished).toMatchObject({ code: 0, stderr: '' });
}, 180_000);

test('serve reads .env as Windows saves it, starts empty, and stops cleanly', async () => {
  const cwd = scratchFolder();
  const lines = [
    '\uFEFF# Settings',
    `TOLLGRAPH_ADMIN_KEY="${ADMIN_KEY}"`,
    `DATABASE_URL=${await blankDatabase()}`,
    'PORT=1',
    'CLERK_WEBHOOK_SECRET=',
  ];
  writeFileSync(join(cwd, '.env'), Buffer.from(lines.join('\r\n'), 'utf16le'));

  const serve = spawnCli(['serve'], { cwd, env: { PORT: '0' } });
  const [, url] = await serve.waitFor(/listening at (http:[\d/.:]+)/i);

  expect(await remoteGraph(url, ADMIN_KEY)('{ users { totalCount } clock { isFrozen } }', {})).toEqual({
    users: { totalCount: 0 },
    clock: { isFrozen: false },
  });
  serve.child.kill('SIGTERM');
  expect((await serve.finished).code).toBe(0);
}, 120_000);

test('serve with no admin key exits with 2 and names it', async () => {
  expect(await runCli(['serve'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('TOLLGRAPH_ADMIN_KEY is not set'),
  });
});

test('every weak or malformed setting is named at once, and no value is shown', async () => {
  const settings = {
    PORT: 'eighty',
    TOLLGRAPH_ADMIN_KEY: 'hunter2'.repeat(8),
    TOLLGRAPH_JWT_ISSUER: 'http://issuer.example.com',
    DATABASE_URL: 'mongodb://user:hunter2@localhost/db',
    TOLLGRAPH_TEST_CLOCK: 'tomorrow',
    CLERK_WEBHOOK_SECRET: 'hunter2',
  };

  const { problems, message } = await startApp(settings).catch((error) => error);

  expect(problems.map((problem) => problem.split(' ')[0]).sort()).toEqual(Object.keys(settings).sort());
  expect(message).not.toContain('hunter2');
});
