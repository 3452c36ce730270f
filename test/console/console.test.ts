import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { clerkEvent, clerkPayer, clerkUser, company } from '../support/clerk.js';
import { spawnCli } from '../support/cli.js';
import { serviceKey } from '../support/credentials.js';
import { ADMIN_KEY, NOW, startServer } from '../support/server.js';
import { cardOf, expectText, launchBrowser, openConsole, signIn } from './browser.js';

const acme = company('acme');
let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function signedIn(server, path = 'overview', options) {
  const page = await openConsole(browser, server.url, options);
  await signIn(page, ADMIN_KEY);
  await page.getByRole('navigation', { name: 'Sections' }).waitFor();
  await page.goto(`${server.url}/console#/${path}`);
  return page;
}

async function shop() {
  const server = await startServer();
  const rateCards = [
    { key: 'base', name: 'Base', billingCadence: 'P1M', price: { type: 'flat', amount: '20' } },
    {
      key: 'calls',
      name: 'Calls',
      featureKey: 'calls',
      billingCadence: 'P1M',
      price: { type: 'unit', amount: '0.5' },
      entitlementTemplate: { type: 'metered', issueAfterReset: 100 },
    },
  ];
  await applyCatalog(server, {
    meters: [{ slug: 'calls', eventType: 'call', aggregation: 'COUNT' }],
    features: [{ key: 'calls', name: 'Calls', meterSlug: 'calls' }],
    plans: [
      {
        key: 'pro',
        name: 'Pro',
        currency: 'USD',
        billingCadence: 'P1M',
        soldAs: [{ provider: 'clerk', externalId: 'pro' }],
        phases: [{ key: 'default', name: 'Default', rateCards }],
      },
    ],
  });
  await server.deliver(...acme.history);
  return server;
}

test('signing in takes a key and refuses anything else, and signing out forgets it', async () => {
  const server = await shop();
  const page = await openConsole(browser, server.url);

  await signIn(page, 'a-wrong-key');
  await expectText(page.getByRole('alert'), /not known/);
  await signIn(page, await server.token('user_1'));
  await expectText(page.getByRole('alert'), /needs the admin key or a service key/);
  await signIn(page, await serviceKey(server, 'billing:read'));

  await expectText(cardOf(page, 'Monthly recurring revenue'), /\$20\.00 USD[^]*Clerk/);
  await expectText(cardOf(page, 'Webhooks'), /scope operations/);
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.reload();
  await page.getByLabel('Admin key or service key').waitFor();
});

test('a webhook changes an open customer page with no reload', async () => {
  const server = await shop();
  const page = await signedIn(server, 'customers');
  await page.getByRole('searchbox').fill('ACME');
  await page.getByRole('link', { name: 'acme Inc' }).click();
  await expectText(cardOf(page, 'Subscriptions'), /Pro\s+Active/);
  await expectText(cardOf(page, 'Entitlements'), /100 of 100 left[^]*From the Clerk subscription/);
  await page.evaluate(() => (globalThis.isSamePage = true));

  await server.deliver(acme.itemEvent('ended', NOW, { status: 'ended' }));

  await expectText(cardOf(page, 'Subscriptions'), /Pro\s+Ended/);
  expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);
});

test("a customer's page grants credit, links an account and opens an invoice's PDF", async () => {
  const server = await shop();
  const payer = { ...clerkPayer({ id: '' }), id: 'cpayer_stray', email: '' };
  await server.deliver(
    clerkEvent('subscription.created', { ...company('stray').subscription, payer, payer_id: payer.id }),
  );
  await server.mutate(
    'mutation { subscriptionCreate(input: { customerKey: "buyer", planKey: "pro" }) { userErrors { message } } }',
  );
  const page = await signedIn(server, 'customers/buyer');

  await page.getByRole('button', { name: 'Grant credit' }).click();
  await page.getByLabel('Amount').fill('50');
  await page.keyboard.press('Enter');
  await expectText(cardOf(page, 'Entitlements'), /150 of 150 left[^]*a top-up \(50 left\)/);

  await page.getByRole('button', { name: 'Link an account' }).click();
  await page.getByLabel('Account id').fill('clerk:cpayer_stray');
  await page.getByRole('button', { name: 'Link', exact: true }).click();
  await expectText(cardOf(page, 'Subscriptions'), /Tollgraph[^]*Clerk/);

  const answer = page
    .context()
    .waitForEvent('response', (response) => response.headers()['content-type'] === 'application/pdf');
  await page.getByRole('button', { name: 'Open PDF' }).click();
  expect((await answer).status()).toBe(200);
});

test('a failed delivery shows its error and payload, and a replay applies it', async () => {
  const server = await startServer();
  const fault = vi.spyOn(server.runtime.events, 'append').mockImplementation(() => {
    throw new Error('a bug that was since mended');
  });
  await server.deliver(clerkEvent('user.created', clerkUser('user_1', NOW)));
  fault.mockRestore();
  const page = await signedIn(server);

  await page.getByRole('link', { name: '1 to look at' }).click();
  await page.getByRole('button', { name: 'user.created' }).click();
  await expectText(page.getByRole('dialog'), /Failed[^]*a bug that was since mended[^]*"id": "user_1"/);
  await page.getByRole('button', { name: 'Replay' }).click();

  await expectText(page.getByRole('dialog'), /Applied after the replay/);
  expect(await server.query('{ user(id: "user_1") { id } }')).toEqual({ user: { id: 'user_1' } });
});

test('a customer named with HTML shows as text', async () => {
  const server = await startServer();
  const name = '<img src=x onerror="globalThis.isHacked=true"><b>bold</b>';
  const key = 'a/b#<i>?%';
  await server.mutate(
    'mutation ($input: CustomerUpsertInput!) { customerUpsert(input: $input) { userErrors { message } } }',
    { input: { key, name } },
  );
  const page = await signedIn(server, 'customers');

  await page.getByRole('link', { name }).click();

  await expectText(page.getByRole('heading', { level: 1 }), name);
  await expectText(page.getByRole('main'), key);
  expect([await page.locator('main img').count(), await page.evaluate(() => globalThis.isHacked)]).toEqual([
    0,
    undefined,
  ]);
});

test('the calculator prices a plan at a given usage', async () => {
  const page = await signedIn(await shop(), 'catalog');

  await page.getByRole('button', { name: 'Calculate' }).click();
  await page.getByRole('dialog').getByLabel('Calls').fill('31');

  await expectText(page.getByRole('dialog').getByRole('status'), /\$35\.50/);
});

test('a new key is shown once, can be revoked, and both are in the audit log', async () => {
  const server = await startServer();
  const page = await signedIn(server, 'keys');

  await page.getByRole('button', { name: 'New key' }).click();
  await page.getByLabel('Name').fill('Reporting');
  await page.getByLabel('Billing read').check();
  await page.getByRole('button', { name: 'Create' }).click();
  const secret = await page.getByLabel(/Copy it now/).inputValue();
  expect((await server.request('{ customers { totalCount } }', {}, secret)).status).toBe(200);
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Revoke' }).click();
  await page.getByRole('button', { name: 'Revoke it' }).click();

  await expectText(cardOf(page, 'Service keys'), /Revoked/);
  await page.getByRole('link', { name: 'Audit log' }).click();
  await expectText(cardOf(page, 'Entries'), /serviceKeyRevoke[^]*serviceKeyCreate/);
});

test('every page fits a phone, with nothing stored', async () => {
  const page = await signedIn(await startServer(), 'overview', {
    viewport: { width: 375, height: 700 },
    colorScheme: 'dark',
  });

  for (const name of [
    'Customers',
    'Catalog',
    'Deliveries',
    'Notifications',
    'Keys',
    'Audit log',
    'Overview',
  ]) {
    await page.getByRole('link', { name }).click();
    await page.getByRole('heading', { level: 1, name }).waitFor();
    await page.locator('.empty').first().waitFor();
    expect([
      name,
      await page.evaluate('document.documentElement.scrollWidth'),
      await page.getByRole('alert').count(),
    ]).toEqual([name, 375, 0]);
  }
});

test('GraphiQL runs the example subscription, and shows an event as it comes', async () => {
  const server = await shop();
  const page = await signedIn(server, 'graphiql');
  // The editor loads after the tabs, and then shows the first one.
  await expectText(page.getByRole('main'), /query\sCustomers/);
  await page.getByRole('button', { name: 'LiveEvents', exact: true }).click();
  await expectText(page.getByRole('main'), /subscription\sLiveEvents/);
  await page
    .getByRole('button', { name: /^(Execute|Run)/ })
    .first()
    .click();
  let seats = 0;

  await expect
    .poll(
      async () => {
        await server.deliver(acme.itemEvent('updated', NOW + ++seats, { seats: { quantity: seats } }));
        return page.getByRole('main').innerText();
      },
      { interval: 500, timeout: 30_000 },
    )
    .toContain('subscription.updated');
});

test('under dev it opens signed in, its buttons send real webhooks, and no other site gets the key', async () => {
  const [, url] = await spawnCli(['dev', '--port', '0']).waitFor(/URL +(\S+)\/graphql/);
  const page = await openConsole(browser, url);
  await expectText(cardOf(page, 'Monthly recurring revenue'), /\$346\.00/);

  await expectText(cardOf(page, 'Monthly recurring revenue'), /€45\.00 EUR\s+Polar/);
  await expectText(cardOf(page, 'Webhooks'), /1 to look at/);

  await page.getByRole('button', { name: 'Send a checkout' }).click();
  await expectText(cardOf(page, 'Live events'), /invoice\.paid[^]*Lighthouse Studio/);
  await expectText(cardOf(page, 'Monthly recurring revenue'), /\$545\.00/);
  await page.getByRole('button', { name: 'Send a cancellation' }).click();
  await expectText(cardOf(page, 'Monthly recurring revenue'), /\$346\.00/);

  await page.goto(`${url}/console#/customers/org_lighthouse`);
  await expectText(cardOf(page, 'Usage'), /[\d,]+ in all, at most \d+ in a day/);
  await page.goto(`${url}/console#/customers/juniper`);
  await expectText(cardOf(page, 'Invoices'), /INV-000001[^]*Issued[^]*\$49\.00\s+Open PDF/);

  expect(
    (
      await fetch(`${url}/console/dev/session`, {
        method: 'POST',
        headers: { origin: 'https://elsewhere.example' },
      })
    ).status,
  ).toBe(403);
  expect((await fetch(`${(await startServer()).url}/console/dev/session`, { method: 'POST' })).status).toBe(
    404,
  );
}, 120_000);
