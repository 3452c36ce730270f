import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { startTollgraph } from '../../cli/testing/index.js';
import { publishedEvent } from '../polar/published.js';
import { asStripeEvent } from '../stripe/schema.js';
import { checkClerkEvent } from '../support/clerk-spec.js';
import { startServer } from '../support/server.js';
import { catalog, PROVIDERS } from './catalog.js';

/** Airwallex publishes no schema that is at hand. */
const SCHEMAS = {
  stripe: asStripeEvent,
  polar: (event) => publishedEvent('polar', event),
  spaire: (event) => publishedEvent('spaire', event),
  clerk: checkClerkEvent,
  airwallex: () => {},
};

const SUBSCRIPTION = `query ($id: ID!) { it: billingSubscription(id: $id) {
  status quantity endsAt plan { key } currentPeriod { from to } } }`;

let tollgraph;
let fetches;

beforeAll(async () => {
  fetches = vi.spyOn(globalThis, 'fetch');
  tollgraph = await startTollgraph({
    catalog: catalog(),
    now: '2030-01-31T00:00:00Z',
    settings: { TOLLGRAPH_PAST_DUE_GRACE: 'P3D', TOLLGRAPH_CHECK_WRITES: 'true' },
  });
});

afterAll(() => tollgraph.stop());

const webhooksSent = () =>
  fetches.mock.calls.flatMap(([url, request]) => {
    const provider = /webhooks\/(\w+)$/.exec(url)?.[1];
    return provider ? { provider, payload: JSON.parse(request.body) } : [];
  });

afterEach(async () => {
  for (const { provider, payload } of webhooksSent()) SCHEMAS[provider](payload);
  fetches.mockClear();
  const { webhookDeliveries } = await tollgraph.graphql(
    `{ webhookDeliveries(status: FAILED) { nodes { type error } } }`,
  );
  expect(webhookDeliveries.nodes).toEqual([]);
});

const stateOf = async ({ subscriptionId: id }) => (await tollgraph.graphql(SUBSCRIPTION, { id })).it;
const entitlementOf = async (key, feature) =>
  (
    await tollgraph.graphql(
      `{ it: entitlement(customerKey: "${key}", featureKey: "${feature}") { hasAccess balance } }`,
    )
  ).it;
const hasSso = async (key) => (await entitlementOf(key, 'sso')).hasAccess;

async function paidBy(key) {
  const { customer } = await tollgraph.graphql(
    `{ customer(key: "${key}") { payments { nodes { status amount { amount } } } } }`,
  );
  return customer.payments.nodes
    .flatMap(({ status, amount }) => (status === 'SUCCEEDED' ? amount.amount : []))
    .sort();
}

async function mutate(name, input, selection, token) {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const operation = `mutation ($input: ${type}!) { it: ${name}(input: $input) { ${selection} userErrors { code message } } }`;
  return (await tollgraph.graphql(operation, { input }, token)).it;
}

test('a subscription lives the same life at every provider', async () => {
  const keyAt = (provider) => `org_${provider}`;
  const bought = [];
  for (const provider of PROVIDERS)
    bought.push(await tollgraph.purchase({ provider, customerKey: keyAt(provider), planKey: 'pro' }));
  const all = (act) => Promise.all(bought.map(act));
  async function expectEverywhere(expected) {
    const found = await all(async (each, index) => {
      const key = keyAt(PROVIDERS[index]);
      return [
        PROVIDERS[index],
        { ...(await stateOf(each)), sso: await hasSso(key), paid: await paidBy(key) },
      ];
    });
    expect(Object.fromEntries(found)).toMatchObject(
      Object.fromEntries(PROVIDERS.map((name) => [name, expected])),
    );
  }
  await expectEverywhere({ status: 'ACTIVE', plan: { key: 'pro' }, sso: true, paid: ['19.99'] });

  // Half of February is left, at 10.01 more.
  await tollgraph.advanceClock('P14D');
  await all((each) => each.change({ planKey: 'team', quantity: 3 }));
  await expectEverywhere({ plan: { key: 'team' }, quantity: 3, paid: ['19.99', '5.01'] });

  await tollgraph.advanceClock('2030-04-01T00:00:00Z');
  const currentPeriod = { from: '2030-03-31T00:00:00.000Z', to: '2030-04-30T00:00:00.000Z' };
  await expectEverywhere({ currentPeriod, paid: ['19.99', '30.00', '30.00', '5.01'] });

  await all((each) => each.failPayment());
  await tollgraph.advanceClock('P2DT23H59M59S');
  await expectEverywhere({ status: 'PAST_DUE', sso: true, paid: { length: 4 } });
  await tollgraph.advanceClock('PT1S');
  await expectEverywhere({ status: 'PAST_DUE', sso: false });

  await all((each) => each.recover());
  await all((each) => each.cancel({ atPeriodEnd: true }));
  await expectEverywhere({ sso: true, endsAt: currentPeriod.to, paid: { length: 5 } });

  await tollgraph.advanceClock('P2M');
  await expectEverywhere({ status: 'ENDED', sso: false, endsAt: currentPeriod.to, paid: { length: 5 } });
  await expect(bought[0].failPayment()).rejects.toThrow('has ended');
  expect(new Set(webhooksSent().map(({ provider }) => provider))).toEqual(new Set(PROVIDERS));
});

test.each(PROVIDERS)('at %s, steps on a clock that stands still keep their order', async (provider) => {
  const customerKey = `user_${provider}`;
  const bought = await tollgraph.purchase({
    provider,
    customerKey,
    planKey: 'pro',
    externalId: 'pro_yearly',
  });
  await bought.failPayment();
  expect(await stateOf(bought)).toMatchObject({ status: 'PAST_DUE' });
  await bought.recover();
  expect(await stateOf(bought)).toMatchObject({ status: 'ACTIVE' });
  await bought.cancel();

  expect(await stateOf(bought)).toMatchObject({ status: 'ENDED', endsAt: tollgraph.now().toISOString() });
  expect([await hasSso(customerKey), await paidBy(customerKey)]).toEqual([false, ['239.88', '239.88']]);
});

describe.each(PROVIDERS.filter((name) => name !== 'clerk'))('at %s', (provider) => {
  test('a pack and a plan for life are paid once', async () => {
    const customerKey = `once_${provider}`;
    await tollgraph.purchase({ provider, customerKey, packKey: 'calls' });
    const life = await tollgraph.purchase({
      provider,
      customerKey,
      planKey: 'pro',
      externalId: 'pro_lifetime',
    });

    expect(await entitlementOf(customerKey, 'calls')).toMatchObject({ balance: '100' });
    expect([life.subscriptionId, await hasSso(customerKey)]).toEqual([null, true]);
    expect(await paidBy(customerKey)).toEqual(['10.00', '19.99']);
  });

  test('a user buys on the test page, and manages it through the API and the portal', async () => {
    const customerKey = `org_web_${provider}`;
    const token = await tollgraph.token({ userId: 'user_web', organizationId: customerKey, role: 'admin' });
    const order = {
      planKey: 'pro',
      offerId: `plan:pro:${provider}:pro`,
      successUrl: 'http://localhost:5173/done',
    };
    const { url } = await mutate('checkoutCreate', order, 'url', token);

    const page = await (await fetch(url)).text();
    expect(page).toMatch(/This is a test[^]*Pro &#60;b&#62;&#38;[^]*Pay 19\.99 USD/);
    expect(await hasSso(customerKey)).toBe(false);
    const press = () => fetch(url, { method: 'POST', body: new URLSearchParams(), redirect: 'manual' });
    const [{ headers }] = await Promise.all([press(), press()]);
    const bought = await tollgraph.payCheckout(url);
    expect(headers.get('location')).toMatch(/^http:\/\/localhost:5173\/done\?tollgraph_checkout=/);
    expect([await hasSso(customerKey), await paidBy(customerKey)]).toEqual([true, ['19.99']]);

    const id = bought.subscriptionId;
    const ask = async (name, input) =>
      expect((await mutate(name, { id, ...input }, '', token)).userErrors).toEqual([]);
    await ask('subscriptionChange', { planKey: 'team', timing: 'IMMEDIATE' });
    await ask('subscriptionQuantitySet', { quantity: 4 });
    await ask('subscriptionCancel', { timing: 'NEXT_BILLING_CYCLE' });
    expect(await stateOf(bought)).toMatchObject({
      plan: { key: 'team' },
      quantity: 4,
      endsAt: expect.any(String),
    });

    const portal = await mutate('billingPortalCreate', { returnUrl: 'http://localhost:5173/' }, 'url', token);
    const [, saleId] = /name="saleId" value="(\w+)"/.exec(await (await fetch(portal.url)).text());
    const submit = (fields) =>
      fetch(portal.url, { method: 'POST', body: new URLSearchParams({ saleId, ...fields }) });
    expect(await (await submit({ action: 'keep' })).text()).toContain('Renews on');
    expect(await stateOf(bought)).toMatchObject({ endsAt: null });
    expect((await submit({ action: 'recover' })).status).toBe(409);
    await submit({ action: 'end' });
    expect(await hasSso(customerKey)).toBe(false);
  });
});

test('a checkout that another has replaced cannot be paid', async () => {
  const open = async (planKey) => {
    const offerId = `plan:${planKey}:stripe:${planKey}`;
    return (
      await mutate(
        'checkoutCreate',
        { customerKey: 'twice', planKey, offerId, successUrl: 'http://localhost/' },
        'url',
      )
    ).url;
  };
  const [first] = [await open('pro'), await open('team')];

  await expect(tollgraph.payCheckout(first)).rejects.toThrow('This checkout is over');
  expect((await fetch(`${first}0`)).status).toBe(404);
  expect(await hasSso('twice')).toBe(false);
});

test('a token has the role that was asked for', async () => {
  const buy = async (role) => {
    const token = await tollgraph.token({ userId: 'user_role', organizationId: 'org_role', role });
    const order = { packKey: 'calls', offerId: 'pack:calls:stripe:calls', successUrl: 'http://localhost/' };
    return mutate('checkoutCreate', order, 'url', token);
  };

  await expect(buy('member')).rejects.toThrow(/admin/);
  expect((await buy('org:admin')).url).toContain('/dev/checkout/');
});

test("offers take the catalog's prices, and follow it", async () => {
  const prices = async () => {
    const { plans } = await tollgraph.graphql(
      '{ plans(provider: NATIVE) { nodes { offers { id price { amount } } } } }',
    );
    const offers = plans.nodes
      .flatMap((plan) => plan.offers ?? [])
      .filter(({ id }) => /(?<!clerk):pro$/.test(id));
    return [...new Set(offers.map(({ price }) => price.amount))];
  };
  expect(await prices()).toEqual(['19.99']);
  await tollgraph.applyCatalog(catalog({ proAmount: '25' }));
  expect(await prices()).toEqual(['25.00']);
});

const buying = (fields) => () =>
  tollgraph.purchase({ provider: 'stripe', customerKey: 'nobody', planKey: 'pro', ...fields });

test.each([
  ['an unknown plan', buying({ planKey: 'gold' }), 'no plan "gold"'],
  ['an unknown provider', buying({ provider: 'paddle' }), '"paddle" is not one of'],
  ['no customer', buying({ customerKey: undefined }), '`customerKey`'],
  ['half a seat', buying({ quantity: 1.5 }), 'whole number'],
  ['seats of a fixed price', buying({ provider: 'polar', quantity: 2 }), 'not sold by quantity'],
  [
    'a single payment at Clerk',
    buying({ provider: 'clerk', externalId: 'pro_lifetime' }),
    'by the month or the year',
  ],
  ['a role in no organization', () => tollgraph.token({ userId: 'user_1', role: 'admin' }), 'organizationId'],
  ['a broken catalog', () => tollgraph.applyCatalog({ plans: [{ key: 'bare' }] }), 'at plans[0]'],
  ['a time gone by', () => tollgraph.advanceClock('2020-01-01T00:00:00Z'), 'only moves forward'],
  ['no time', () => tollgraph.advanceClock('soon'), '"soon" is not a time'],
])('%s is refused by name', (_case, attempt, message) => expect(attempt()).rejects.toThrow(message));

test('another instance is empty, tells of a bad webhook, and leaves a provider with a key to itself', async () => {
  const settings = { STRIPE_API_KEY: 'sk_test_1', STRIPE_API_URL: `${tollgraph.url}/no-stripe` };
  const other = await startTollgraph({
    now: 'real',
    settings: { ...settings, TOLLGRAPH_LOG_LEVEL: 'silent' },
  });
  try {
    expect(await other.graphql('{ customers { totalCount } }')).toEqual({ customers: { totalCount: 0 } });
    await expect(other.sendWebhook('polar', { type: 'order.paid', data: {} })).rejects.toThrow(
      "can't be applied",
    );
    await other.applyCatalog(catalog());
    const { checkoutCreate } = await other.graphql(`mutation { checkoutCreate(input: {
      customerKey: "a", packKey: "calls", offerId: "pack:calls:stripe:calls", successUrl: "http://localhost/" }) { url } }`);
    expect(checkoutCreate.url).toBeNull();
  } finally {
    await other.stop();
    fetches.mockClear();
  }
});

test('a real server has no test checkout and makes no tokens', async () => {
  const server = await startServer();
  await server.mutate(
    'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
    {
      document: catalog(),
    },
  );

  const { checkoutCreate } = await server.query(`mutation { checkoutCreate(input: {
    customerKey: "a", packKey: "calls", offerId: "pack:calls:stripe:calls", successUrl: "http://localhost/" }) { userErrors { code } } }`);

  expect(checkoutCreate.userErrors).toEqual([{ code: 'NOT_CONFIGURED' }]);
  for (const path of ['/dev/tokens', '/dev/checkout/1', '/dev/portal/1'])
    expect(await (await server.post(path, '{}')).json()).toMatchObject({ detail: 'There is no such route.' });
});
