import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { remoteGraph } from '../../cli/connect.js';
import { startLocalIssuer } from '../../cli/dev/issuer.js';
import { readOwnSettings } from '../../cli/dev/own-settings.js';
import { startTollgraph } from '../../cli/testing/index.js';
import { providerNamed } from '../../providers/registry.js';
import { clerkEvent, clerkUser } from '../support/clerk.js';
import { spawnCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { CLERK_SECRET, svixHeaders } from '../support/server.js';
import { catalog } from '../testing/catalog.js';

async function startDev(cwd, ...args) {
  const dev = spawnCli(['dev', '--port', '0', '--json', ...args], { cwd });
  const [line] = await dev.waitFor(/^\{"url".*\}$/m);
  return { ...dev, ...JSON.parse(line) };
}

const post = (url, body, headers) =>
  fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });

test("dev follows a team's catalog, sells from it, and starts again with their issuer and secrets", async () => {
  const cwd = scratchFolder();
  const save = (text) => {
    writeFileSync(join(cwd, 'draft'), text);
    renameSync(join(cwd, 'draft'), join(cwd, 'catalog.json'));
  };
  save(JSON.stringify(catalog()));
  const dev = await startDev(cwd, '--catalog', 'catalog.json');
  const admin = remoteGraph(dev.url, dev.adminKey);
  const document = async () => JSON.stringify(await admin('{ catalogDocument }', {}));
  expect(await admin('{ customers { totalCount } }', {})).toEqual({ customers: { totalCount: 0 } });

  const before = await document();
  save('plans: [');
  await dev.waitFor(/catalog\.json:1:\d+: this is not valid YAML[^]*Nothing was changed/);
  save(JSON.stringify({ ...catalog({ proAmount: '77' }), coupons: [{ code: 'BARE' }] }));
  await dev.waitFor(/at coupons\[0][^]*Nothing was changed/);
  expect(await document()).toBe(before);
  save(JSON.stringify(catalog({ proAmount: '77' })));
  await expect.poll(document, { timeout: 20_000 }).toContain('"77"');

  const mint = (key) =>
    post(`${dev.url}/dev/tokens`, '{"userId":"user_own"}', { authorization: `Bearer ${key}` });
  expect((await mint(dev.token)).status).toBe(403);
  const { token } = await (await mint(dev.adminKey)).json();
  const { checkoutCreate } = await remoteGraph(dev.url, token)(
    'mutation { checkoutCreate(input: { planKey: "pro", offerId: "plan:pro:stripe:pro", successUrl: "http://localhost:5173/" }) { url } }',
    {},
  );
  dev.child.kill('SIGINT');
  expect((await dev.finished).code).toBe(0);

  const issuer = await startLocalIssuer(inject('run').signingKey);
  onTestFinished(() => issuer.stop());
  const settings = `TOLLGRAPH_JWKS_URL=${issuer.environment.TOLLGRAPH_JWKS_URL}\nCLERK_WEBHOOK_SECRET=${CLERK_SECRET}\nDATABASE_URL=sqlite:real.db`;
  writeFileSync(join(cwd, '.env.dev'), settings);
  const again = await startDev(cwd, '--settings', '.env.dev', '--issuer', 'https://issuer.example.com');
  const body = JSON.stringify(clerkEvent('user.created', clerkUser('user_own', Date.now())));
  expect((await post(`${again.url}/webhooks/clerk`, body, svixHeaders(body))).status).toBe(200);
  const paid = await fetch(checkoutCreate.url.replace(dev.url, again.url), {
    method: 'POST',
    redirect: 'manual',
  });
  expect(paid.status).toBe(303);

  const own = await issuer.sign({ iss: 'https://issuer.example.com', sub: 'user_own' }, 60);
  const query = '{ viewer { user { primaryEmail } customer { payments { nodes { amount { amount } } } } } }';
  expect((await remoteGraph(again.url, own)(query, {})).viewer).toEqual({
    user: { primaryEmail: 'user_own@example.com' },
    customer: { payments: { nodes: [{ amount: { amount: '77.00' } }] } },
  });
  await expect(remoteGraph(again.url, token)(query, {})).rejects.toThrow('not valid');
  expect(
    (await remoteGraph(again.url, again.adminKey)('{ users { totalCount } }', {})).users.totalCount,
  ).toBe(1);
  expect([again.output.stderr, existsSync(join(cwd, 'real.db'))]).toEqual([
    expect.stringContaining('ignores DATABASE_URL'),
    false,
  ]);
}, 180_000);

test('dev refuses a live key, and does not show it', () => {
  const path = join(scratchFolder(), '.env');
  writeFileSync(path, 'STRIPE_API_KEY=sk_live_hush');

  expect(() => readOwnSettings(path)).toThrow(/^(?![^]*hush)[^]*STRIPE_API_KEY in .* is a live key/);
});

test.each(['POLAR', 'SPAIRE', 'AIRWALLEX'])('dev takes a key of %s only away from its live API', (name) => {
  const path = join(scratchFolder(), '.env');
  const readWith = (url) => {
    writeFileSync(path, `${name}_API_KEY=hush\n${name}_API_URL=${url}`);
    return readOwnSettings(path);
  };
  const live = providerNamed(name).settings.apiUrl.schema.parse(undefined);

  for (const url of ['', live, `${live.toUpperCase()}/`])
    expect(() => readWith(url)).toThrow(`Set ${name}_API_URL to the sandbox`);
  expect(readWith('https://sandbox.example.com/v1')).toMatchObject({ [`${name}_API_KEY`]: 'hush' });
});

test('a test instance refuses a live key too', async () => {
  await expect(startTollgraph({ settings: { STRIPE_API_KEY: 'rk_live_hush' } })).rejects.toThrow(
    'is a live key',
  );
});
