import { parse } from 'graphql';
import { createElement as h } from 'react';
import { renderToString } from 'react-dom/server';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../../client/node.js';
import { BillingPanel, Gate, PricingTable, TollgraphProvider, UsageMeter } from '../../client/react/index.js';
import { ADMIN_KEY, startSharedServer } from '../support/server.js';
import { openShop, subscribe } from './shop.js';

const APP = 'https://app.example.com';
let server;
let backend;
beforeAll(async () => {
  server = await startSharedServer({ TOLLGRAPH_ALLOWED_ORIGINS: APP });
  await openShop(server);
  backend = createClient({ url: server.url, token: ADMIN_KEY });
});
afterAll(() => server.stop());

const clientOf = async (userId) =>
  createClient({ url: server.url, token: await server.token(userId), retryDelay: () => 10 });

test('a user buys a plan, changes it, sets seats, and takes back a downgrade and a cancellation', async () => {
  const client = await clientOf('user_buyer');
  expect(await client.checkout({ planKey: 'pro', successUrl: `${APP}/done` })).toBe(`${APP}/done`);
  const [pro] = (await client.initialState()).customer.subscriptions.nodes;

  const upgrade = { id: pro.id, planKey: 'team', quantity: 2 };
  expect(await client.previewPlanChange(upgrade)).toMatchObject({
    charges: { amount: '60.00' },
    credits: { amount: '19.50' },
  });
  const { id } = await client.changePlan(upgrade);
  expect(await client.previewSeats({ id, quantity: 3 })).toMatchObject({
    invoice: { total: { amount: '30.00' } },
  });
  expect(await client.setSeats({ id, quantity: 3 })).toMatchObject({ quantity: 3, plan: { key: 'team' } });

  expect(await client.changePlan({ id, planKey: 'pro', timing: 'NEXT_BILLING_CYCLE' })).toMatchObject({
    status: 'SCHEDULED',
  });
  expect(await client.undoPlanChange(id)).toMatchObject({ endsAt: null });
  expect(await client.cancel({ id })).toMatchObject({
    grantsAccess: true,
    endsAt: '2026-04-01T00:00:00.000Z',
  });
  expect(await client.undoCancel(id)).toMatchObject({ endsAt: null });
  await expect(client.checkout({ planKey: 'pro', successUrl: APP })).rejects.toMatchObject({
    code: 'CONFLICT',
  });
});

test('a purchase whose answer is lost is sent again and made once', async () => {
  const client = await clientOf('user_unlucky');
  const realFetch = fetch;
  const spy = vi
    .spyOn(globalThis, 'fetch')
    .mockImplementationOnce((...call) => realFetch(...call).then(() => Promise.reject(new Error('reset'))));
  onTestFinished(() => spy.mockRestore());

  await client.checkout({ packKey: 'tokens_1k', successUrl: APP });

  const { customer } = await client.request(
    parse('{ customer(key: "user_unlucky") { invoices { totalCount } } }'),
  );
  expect(customer.invoices.totalCount).toBe(1);
});

test('a backend reserves and settles, counts things, and verifies keys', async () => {
  const customerKey = 'user_worker';
  const { reservation, entitlement } = await backend.reserve({
    customerKey,
    featureKey: 'tokens',
    amount: 80,
  });
  expect(entitlement).toMatchObject({ balance: '20', reserved: '80' });
  expect(await backend.reserve({ customerKey, featureKey: 'tokens', amount: 30 })).toMatchObject({
    allowed: false,
    reservation: null,
  });
  expect(await backend.settle(reservation.id, 25)).toMatchObject({ balance: '75', usage: '25' });

  const project = (itemKey) => ({ customerKey, featureKey: 'projects', itemKey });
  expect(await backend.allocate(project('a'))).toMatchObject({ allowed: true });
  expect(await backend.allocate(project('b'))).toMatchObject({ allowed: false });
  expect(await backend.release(project('a'))).toMatchObject({ usage: '0' });

  const { secret } = await server.mutate(
    'mutation { apiKeyCreate(input: { customerKey: "user_worker" }) { secret userErrors { code } } }',
  );
  expect(await backend.verifyApiKey(secret, { featureKey: 'tokens' })).toMatchObject({
    valid: true,
    customer: { key: customerKey },
    entitlement: { balance: '75' },
  });
  expect(await backend.verifyApiKey('wrong')).toMatchObject({ valid: false, reason: 'UNKNOWN' });
});

const render = (props, ...children) =>
  renderToString(h(TollgraphProvider, { url: server.url, ...props }, ...children)).replace(
    /<style.*<\/style>|<!-- -->/gs,
    '',
  );
const gate = h(Gate, { feature: 'sso', fallback: 'paywall', loading: 'waiting' }, 'inside');
const authOf = (userId, orgId = null) => ({ isLoaded: true, userId, orgId, getToken: () => null });

test('a server renders what the customer has, and never a paywall that it is not sure of', async () => {
  await subscribe(server, 'user_paying', 'pro');
  const initialState = JSON.parse(JSON.stringify(await (await clientOf('user_paying')).initialState()));
  const visitor = await createClient({ url: server.url }).initialState();
  const free = await (await clientOf('user_free')).initialState();

  expect(render({ auth: authOf('user_paying'), initialState }, gate)).toBe('inside');
  expect(render({ auth: { isLoaded: false, getToken: () => null }, initialState }, gate)).toBe('inside');
  expect(render({ auth: authOf('user_free'), initialState: free }, gate)).toBe('paywall');
  expect(render({ auth: authOf(null), initialState }, gate)).toBe('paywall');
  expect(render({ auth: authOf('user_paying') }, gate)).toBe('waiting');
  expect(render({ auth: authOf('user_paying', 'org_other'), initialState }, gate)).toBe('waiting');
  expect(render({ auth: authOf('user_paying'), initialState: visitor }, gate)).toBe('waiting');
  expect(render({ token: undefined }, gate)).toBe('waiting');
  const page = render(
    { auth: authOf('user_paying'), initialState },
    h(UsageMeter, { feature: 'tokens' }),
    h(BillingPanel),
  );
  expect(page).toContain('5,000 of 5,000 left');
  expect(page).toContain('Renews on Apr 1, 2026');
});

test('money keeps every digit in any locale, and words can be replaced', async () => {
  const { pricing } = await backend.initialState();
  const pro = pricing.plans.find(({ key }) => key === 'pro');
  const table = (price, props) => {
    const plans = [{ ...pro, name: '<Pro>', offers: [{ ...pro.offers[0], price }] }];
    return render(
      { initialState: { customer: null, pricing: { plans, packs: [] } }, ...props },
      h(PricingTable),
    );
  };

  expect(table({ amount: '90071992547409931.01', currency: 'USD' })).toContain('$90,071,992,547,409,931.01');
  expect(table({ amount: '0.000025', currency: 'USD' })).toContain('$0.000025');
  expect(table({ amount: '3000', currency: 'JPY' })).toContain('¥3,000<');
  const german = table(
    { amount: '1019.50', currency: 'EUR' },
    { locale: 'de-DE', words: { per: 'pro {unit}' } },
  );
  expect(german).toContain('1.019,50\u00a0€');
  expect(german).toContain('pro Monat');
  expect(german).toContain('&lt;Pro&gt;');
});
