import { once } from 'node:events';
import { createServer } from 'node:http';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createClient } from '../../../client/node.js';
import { applyCatalog } from '../../catalog/support.js';
import { openShop, SHOP, subscribe } from '../../client/shop.js';
import { startSharedServer } from '../../support/server.js';
import { expectText, launchBrowser } from '../browser.js';
import { App } from './app.js';

let server, browser, site, origin, script, html;

beforeAll(async () => {
  site = createServer(({ url }, response) => {
    const isScript = url === '/app.js';
    response.writeHead(200, { 'content-type': `text/${isScript ? 'javascript' : 'html'}; charset=utf-8` });
    response.end(isScript ? script : html);
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${site.address().port}`;
  server = await startSharedServer({ TOLLGRAPH_ALLOWED_ORIGINS: origin });
  await openShop(server);
  await subscribe(server, 'org_pro', 'pro');
  // React's development build runs effects twice, and reports a hydration that does not match.
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    define: { 'process.env.NODE_ENV': '"development"' },
    build: { write: false, minify: false, rolldownOptions: { input: 'test/console/react/entry.tsx' } },
  });
  script = output[0].code;
  browser = await launchBrowser();
}, 180_000);

afterAll(async () => {
  await browser?.close();
  await server?.stop();
  site.close();
});

const tokenOf = ({ userId, orgId, role = 'admin' }) =>
  userId ? server.token(userId, { organizationId: orgId, role }) : null;
const PRO = { userId: 'user_1', orgId: 'org_pro' };
const FREE = { userId: 'user_1', orgId: 'org_free' };

/** Renders the app here and hydrates it there. `shown()` gives all that the gate's line has ever said. */
async function open(
  account,
  { isRenderedFor, first = account, viaFunction, url = server.url, path = '/', ...options } = {},
) {
  const initialState =
    isRenderedFor && (await createClient({ url, token: await tokenOf(isRenderedFor) }).initialState());
  const props = { url, first, viaFunction, initialState };
  html = `<!doctype html><body style="font-family:system-ui"><div id="root">${renderToString(createElement(App, props))}</div><script>
    props = ${JSON.stringify(props)};
    getToken = async () => ${JSON.stringify(await tokenOf(account))};
    shown = [];
    const note = (text = document.querySelector('output').textContent) => text === shown.at(-1) || shown.push(text);
    note();
    new MutationObserver(() => note()).observe(root, { subtree: true, childList: true, characterData: true });
  </script><script type="module" src="/app.js"></script>`;
  const context = await browser.newContext({ locale: 'en-US', timezoneId: 'UTC', ...options });
  const page = await context.newPage();
  const [faults, sockets] = [[], []];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'console',
    (line) =>
      line.type() === 'error' && !/WebSocket|Failed to load/.test(line.text()) && faults.push(line.text()),
  );
  page.on('websocket', (socket) => sockets.push(socket));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(origin + path);
  await page.waitForFunction('window.signIn');
  return Object.assign(page, {
    sockets,
    shown: () => page.evaluate('shown'),
    says: (text) => expect.poll(() => page.evaluate('shown.at(-1)')).toBe(text),
    /** For `lagMs`, the token is still the last caller's. */
    switchTo: async (next, lagMs = 0) =>
      page.evaluate(
        ([account, token, lag]) => {
          const swap = () => (globalThis.getToken = async () => token);
          if (lag) setTimeout(swap, lag);
          else swap();
          globalThis.signIn(account);
        },
        [next, await tokenOf(next), lagMs],
      ),
  });
}

const button = (scope, name) => scope.getByRole('button', { name });

test('a page that a server rendered hydrates in another language and zone, with no flash and one socket', async () => {
  const page = await open(PRO, {
    isRenderedFor: PRO,
    first: { isLoaded: false },
    locale: 'de-DE',
    timezoneId: 'America/Los_Angeles',
  });
  await page.switchTo(PRO);

  await expectText(page.locator('.panel'), /Renews on 31\.03\.2026[^]*Invoices[^]*19,50\s\$/);
  expect(await page.shown()).toEqual(['nobody Pro granted', 'org_pro Pro granted']);
  expect(page.sockets).toHaveLength(1);
});

test("a switch never shows the other's plan, though the token lags or the first page was theirs", async () => {
  const page = await open(PRO, { isRenderedFor: PRO });
  await page.switchTo(FREE, 400);
  await page.says('org_free Free denied');
  for (const [next, said] of [
    [{ isLoaded: false }, 'nobody - loading'],
    [{ userId: null }, 'nobody - denied'],
    [PRO, 'org_pro Pro granted'],
  ]) {
    await page.switchTo(next);
    await page.says(said);
  }

  expect(await page.shown()).toEqual([
    'org_pro Pro granted',
    'org_free - loading',
    'org_free Free denied',
    'nobody - loading',
    'nobody - denied',
    'org_pro - loading',
    'org_pro Pro granted',
  ]);
  await expect.poll(() => page.sockets.filter((socket) => !socket.isClosed()).length).toBe(1);
});

test('with only a token function, it follows a sign-in, a switch and a sign-out', async () => {
  const page = await open({ userId: null }, { viaFunction: true });
  await page.says('nobody - denied');
  for (const [next, said] of [
    [PRO, 'org_pro Pro granted'],
    [FREE, 'org_free Free denied'],
    [{ userId: null }, 'nobody - denied'],
  ]) {
    await page.switchTo(next);
    await page.says(said);
  }

  expect(await page.shown()).toEqual(expect.arrayContaining(['org_pro - loading', 'org_free - loading']));
});

test('an outage is a failure and no denial, takes no access away, and mends by itself', async () => {
  const before = await open(PRO);
  await before.says('org_pro Pro granted');
  let during;
  await server.restart({}, async () => {
    during = await open(PRO);
    await during.says('org_pro - failed');
    await expectText(during.getByRole('alert').last(), /can't be loaded/);
  });

  await during.says('org_pro Pro granted');
  await button(during, 'Current plan').waitFor();
  expect(await before.shown()).toEqual(['org_pro - loading', 'org_pro Pro granted']);
});

test('plans that did not load can be asked for again, and a second yes to a purchase that seemed to fail buys once', async () => {
  const page = await open({ userId: null });
  await page.route('**/graphql', (route) => route.abort());
  await page.reload();
  await button(page, 'Try again').waitFor();
  await page.unrouteAll();
  await button(page, 'Try again').click();
  await button(page, 'Sign in to continue').first().waitFor();

  await page.switchTo({ userId: 'user_twice' });
  await button(page, 'Buy 1,000 tokens').click();
  await page.route('**/graphql', (route) => route.fetch().then(() => route.abort()));
  await button(page, 'Confirm').click();
  await expectText(page.getByRole('dialog'), /can't be reached/);
  await page.unrouteAll();
  await button(page, 'Confirm').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  const { customer } = await server.query('{ customer(key: "user_twice") { invoices { totalCount } } }');
  expect(customer.invoices.totalCount).toBe(1);
});

test('by keyboard alone, each change that moves money says what it costs and waits for a yes', async () => {
  const page = await open({ userId: 'user_keys' });
  const [panel, dialog] = [page.locator('.panel'), page.getByRole('dialog')];
  const press = (name) => button(page, name).and(page.locator('[aria-disabled=false]')).press('Enter');
  const agree = async (name, question) => {
    await press(name);
    await expectText(dialog, question);
    await press('Confirm');
    await dialog.waitFor({ state: 'detached' });
  };

  await press('Choose Pro');
  await dialog.waitFor();
  await page.keyboard.press('Escape');
  await expectText(page.locator(':focus'), /Choose Pro/);
  await page.says('user_keys Free denied');

  await agree('Choose Pro', /\$19\.50 \/ month/);
  await page.says('user_keys Pro granted');
  await page.getByRole('region', { name: 'Team' }).getByLabel('Seats').fill('2');
  await agree('Switch to Team', /unused time\s+\$19\.50\s+Billed on Mar 1, 2026\s+\$40\.50/);
  await page.says('user_keys Team granted');
  await panel.getByLabel('Seats').fill('3');
  await agree('Update seats', /2 → 3[^]*\$30/);
  await expectText(panel, /30,000 of 30,000 left/);

  await agree('Switch to Pro', /Billed on Apr 1, 2026\s+\$19\.50/);
  await expectText(panel, /Changes to Pro on Apr 1, 2026/);
  await agree('Keep Team', /go on renewing/);
  await agree('Cancel plan', /You keep Team/);
  await expectText(panel, /Ends on Apr 1, 2026/);
  await agree('Keep Team', /go on renewing/);
  await expectText(panel, /Renews on Apr 1, 2026/);
  expect(await page.getByRole('status').filter({ hasText: 'updated' }).count()).toBe(1);

  const download = page.waitForResponse(/\.pdf|\/pdf/);
  await panel.getByRole('region', { name: 'Invoices' }).getByRole('button').first().press('Enter');
  expect((await download).headers()['content-type']).toBe('application/pdf');
});

test('a question asked of one organization is gone under the next, and a member can change nothing', async () => {
  const page = await open(PRO);
  await button(page, 'Cancel plan').click();
  await page.getByRole('dialog').waitFor();

  await page.switchTo({ userId: 'user_2', orgId: 'org_pro', role: 'member' });

  await expectText(page.locator('.panel'), /Pro[^]*Only an admin/);
  await button(page, 'Switch to Team').waitFor();
  expect(await page.locator('dialog, button[aria-disabled=false]').count()).toBe(0);
});

test("a checkout that is not the caller's is dropped from the address, and announces nothing", async () => {
  const page = await open(PRO, { path: '/?tab=1&tollgraph_checkout=stripe:cs_unknown' });

  await page.says('org_pro Pro granted');
  await expect.poll(() => page.url()).toBe(`${origin}/?tab=1`);
  expect(
    await page
      .getByRole('status')
      .filter({ hasText: /payment/ })
      .count(),
  ).toBe(0);
});

test('a theme is taken from variables on an ancestor', async () => {
  const page = await open(FREE);
  await page.addStyleTag({
    content:
      '#root{--tollgraph-accent:#010203;--tollgraph-on-accent:#040506;--tollgraph-text:#070809;--tollgraph-muted:#0a0b0c;--tollgraph-border:#0d0e0f;--tollgraph-surface:#101112;--tollgraph-radius:3px;--tollgraph-font:serif}',
  });
  const styleOf = (locator, ...names) =>
    locator.evaluate((node, names) => names.map((name) => globalThis.getComputedStyle(node)[name]), names);
  await page.says('org_free Free denied');
  const card = page.getByRole('region', { name: 'Team' });

  expect(await styleOf(button(page, 'Choose Pro'), 'backgroundColor', 'color')).toEqual([
    'rgb(1, 2, 3)',
    'rgb(4, 5, 6)',
  ]);
  expect(
    await styleOf(card, 'color', 'borderColor', 'backgroundColor', 'borderRadius', 'fontFamily'),
  ).toEqual(['rgb(7, 8, 9)', 'rgb(13, 14, 15)', 'rgb(16, 17, 18)', '3px', 'serif']);
  expect(await styleOf(card.locator('.tg-muted').first(), 'color')).toEqual(['rgb(10, 11, 12)']);
});

// It adds a plan, so it comes last.
test("a card and a first purchase's question tell of every phase, one-time fee and seat", async () => {
  const fee = (name, amount, more) => ({
    key: name.toLowerCase(),
    name,
    billingCadence: 'P1M',
    price: { type: 'flat', amount },
    ...more,
  });
  const once = { billingCadence: null };
  const staged = {
    ...SHOP.plans[1],
    key: 'staged',
    name: 'Staged',
    phases: [
      { key: 'trial', name: 'Trial', duration: 'P14D', rateCards: SHOP.plans[0].phases[0].rateCards },
      {
        key: 'start',
        name: 'Start',
        duration: 'P3M',
        rateCards: [fee('Setup', '500', once), fee('Base', '60')],
      },
      {
        key: 'main',
        name: 'Main',
        rateCards: [fee('Base', '100'), fee('Members', '30', { perSeat: true }), fee('Audit', '7', once)],
      },
    ],
  };
  await applyCatalog(server, { ...SHOP, plans: [...SHOP.plans, staged] });
  const page = await open({ userId: 'user_staged' });
  const card = page.getByRole('region', { name: 'Staged' });
  await page.says('user_staged Free denied');
  await card.getByLabel('Seats').fill('5');
  await button(page, 'Choose Staged').click();

  for (const place of [card, page.getByRole('dialog')])
    for (const text of [
      /\$130\s+with one seat \/ month/,
      /Trial \(14 days, first time only\)\s+Free/,
      /Start \(3 months, first time only\): Setup\s+\$500 One time/,
      /Start \(3 months, first time only\): Base\s+\$60 \/ month/,
      /Members\s+\$30 per seat \/ month/,
      /Audit\s+\$7 One time/,
    ])
      await expectText(place, text);
});
