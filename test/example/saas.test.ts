import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { expectText, launchBrowser } from '../console/browser.js';
import { INSTALLED, startExample } from './app.js';

let app, browser;
beforeAll(async () => {
  [app, browser] = await Promise.all([startExample(), launchBrowser()]);
}, 180_000);
afterAll(async () => {
  await browser?.close();
  await app?.stop();
});

/** A tab of one of the example's accounts. The test fails if it throws, or asks another machine for anything. */
async function openTab(account, path, options) {
  const context = await browser.newContext({ locale: 'en-US', ...options });
  const page = await context.newPage();
  const [faults, sockets] = [[], []];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'request',
    (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()),
  );
  page.on('websocket', (socket) => socket.url().endsWith('/graphql') && sockets.push(socket));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.addInitScript((name) => (sessionStorage.account ??= name), account);
  await page.goto(app.url + path);
  return Object.assign(page, { sockets, main: page.getByRole('main') });
}

const button = (page, name) =>
  page.getByRole('button', { name }).and(page.locator(':not([aria-disabled=true])'));

async function buy(page, name) {
  await button(page, name).click();
  await page.waitForURL((url) => url.origin !== app.url);
  await expectText(page.locator('body'), /test/i);
  await button(page, /^Pay/).click();
  await expectText(page.main, /Your payment is confirmed/);
}

/** From now on, keeps each text that the page shows, beside the account that it shows it for. */
async function record(page) {
  await page.evaluate(() => {
    const main = document.querySelector('main');
    const note = () => globalThis.shown.push([main.dataset.account, main.textContent]);
    globalThis.shown = [];
    new MutationObserver(note).observe(main, {
      subtree: true,
      childList: true,
      characterData: true,
      attributes: true,
    });
  });
  return async (account) =>
    (await page.evaluate('shown')).flatMap(([owner, text]) => (owner === account ? text : [])).join('\n');
}

test('it starts with no warning about its catalog', () => {
  expect(app.output()).toContain('+ plan pro');
  expect(app.output()).not.toContain('warning:');
});

test('a free user runs out and upgrades, a second open tab unlocks with no reload, and a key spends too', async () => {
  const studio = await openTab('Personal', '/');
  for (const left of [15, 10, 5]) {
    await expectText(studio.main, new RegExp(`\\b${left} of 15 left`));
    await button(studio, 'Paint').click();
  }
  await expectText(studio.main, /\b0 of 15 left[^]*reached your limit/);
  expect(await button(studio, 'Paint').count()).toBe(0);
  await studio.evaluate('window.isSameLoad = true');

  const shop = await openTab('Personal', '/developers');
  await expectText(shop.main, /does not include this/);
  await shop.getByRole('link', { name: 'See plans' }).click();
  await buy(shop, 'Choose Pro');
  await expectText(shop.getByRole('region', { name: 'Pro' }), /\$19[^]*Current plan/);

  await expectText(studio.main, /500 of 500 left/);
  await button(studio, 'Paint').click();
  await expectText(studio.main, /495 of 500 left/);
  await buy(shop, 'Buy 200 credits');
  await expectText(studio.main, /695 of 700 left/);

  await shop.getByRole('link', { name: 'API' }).click();
  await button(shop, 'Create a key').click();
  const [, key] = /Bearer ([^']+)/.exec(await shop.locator('pre').innerText());
  const paint = (bearer) =>
    fetch(`${app.url}/api/v1/pictures`, { method: 'POST', headers: { authorization: `Bearer ${bearer}` } });
  expect([(await paint(key)).status, (await paint('wrong')).status]).toEqual([200, 401]);
  await expectText(studio.main, /690 of 700 left/);

  expect(await studio.evaluate('window.isSameLoad')).toBe(true);
  expect(studio.sockets).toHaveLength(1);
});

test("an organization buys seats, and a switch never shows the other's plan", async () => {
  const page = await openTab('Acme', '/pricing');
  await button(page, 'Choose Team').waitFor();
  await page.getByLabel('Seats').fill('3');
  await buy(page, 'Choose Team');
  await page.getByRole('link', { name: 'Billing' }).click();
  await expectText(page.main, /Team[^]*3,000 of 3,000 left[^]*Paid \$87/);
  await page.getByLabel('Seats').fill('4');
  await button(page, 'Update seats').click();
  await button(page, 'Confirm').click();
  await expectText(page.main, /4,000 of 4,000 left/);

  const shownFor = await record(page);
  for (const [account, text] of [
    ['Globex', /Free[^]*15 of 15 left/],
    ['Acme', /Team[^]*Invoices/],
    ['Globex', /Free/],
    ['Acme, as a member', /Team[^]*Only an admin/],
    ['Signed out', /Sign in/],
  ]) {
    await page.getByLabel('Account').selectOption(account);
    await expectText(page.main, text);
  }

  expect(await shownFor('org_globex')).toMatch(/Free/);
  expect(await shownFor('org_globex')).not.toMatch(/Team|4,000|Invoices/);
  expect(await shownFor('org_acme')).not.toMatch(/Free|of 15/);
  expect(await shownFor(undefined)).not.toMatch(/Team|Free/);
});

test('on a phone, a team moves to a flat price and pays it once, cancels, and opens the portal', async () => {
  const page = await openTab('Globex', '/pricing', { viewport: { width: 320, height: 640 } });
  const overflow = () => page.evaluate('document.documentElement.scrollWidth - innerWidth');
  await button(page, 'Choose Team').waitFor();
  await page.getByLabel('Seats').fill('2');
  await buy(page, 'Choose Team');
  await button(page, 'Switch to Pro').click();
  await button(page, 'Confirm').click();
  await expectText(page.getByRole('region', { name: 'Pro' }), /Current plan/);
  expect(await page.getByLabel('Seats').inputValue()).toBe('1');
  expect(await overflow()).toBe(0);

  await page.getByRole('link', { name: 'Billing' }).click();
  await button(page, 'Cancel plan').click();
  await button(page, 'Confirm').click();
  await expectText(page.main, /Pro\s+Ends on/);
  expect(await overflow()).toBe(0);
  await button(page, 'Manage billing').click();
  await page.waitForURL((url) => url.origin !== app.url);
  await expectText(page.locator('body'), /Pro/);
});

test.runIf(INSTALLED)(
  'the installed client holds no server code, and a misspelt key does not compile',
  () => {
    const run = (...command) => spawnSync(process.execPath, command, { cwd: INSTALLED, encoding: 'utf8' });
    const files = readdirSync(join(INSTALLED, 'node_modules/@tollgraph/client/dist'), { recursive: true });
    const sources = readdirSync('client', { recursive: true }).map((name) => name.replace(/\.tsx?$/, ''));
    expect(sources).toEqual(expect.arrayContaining(files.map((name) => name.replace(/\.(d\.ts|js)$/, ''))));

    const misspelt = join(INSTALLED, 'src/misspelt.tsx');
    onTestFinished(() => rmSync(misspelt));
    writeFileSync(
      misspelt,
      `import { createClient } from '@tollgraph/client';
    import { Gate, PricingTable } from '@tollgraph/client/react';
    export const gate = <Gate feature="credit" />;
    export const table = <PricingTable highlight="pros" />;
    void createClient({ url: '' }).checkout({ packKey: 'credits_20', successUrl: '' });`,
    );
    const types = ['catalog', 'types', 'catalog.yaml', '-o', 'src/tollgraph.d.ts'];
    expect(run('node_modules/.bin/tollgraph', ...types).status).toBe(0);

    const { stdout } = run(resolve('node_modules/typescript/bin/tsc'));

    // The example itself has no error.
    expect(stdout.match(/^\S+\(\d+/gm)).toEqual([3, 4, 5].map((line) => `src/misspelt.tsx(${line}`));
  },
);
