import { afterAll, beforeAll } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { ADMIN_KEY, startServer, startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';

/** Midnight UTC on a day of 2026, given as `04-16`, or any other instant. */
export const at = (text) => Date.parse(text.length === 5 ? `2026-${text}T00:00:00Z` : text);
export const iso = (text) => new Date(at(text)).toISOString();
export const period = (from, to) => ({ from: iso(from), to: to && iso(to) });
export const dollars = (amount) => (Math.round(amount * 100) / 100).toFixed(2);

export const fee = (amount, fields = {}) => ({
  key: 'base',
  name: 'Base fee',
  billingCadence: 'P1M',
  price: { type: 'flat', amount: String(amount) },
  ...fields,
});

export const seat = (amount, fields = {}) =>
  fee(amount, { key: 'seat', name: 'Seat', perSeat: true, ...fields });

export const tokens = (price, fields = {}) => ({
  key: 'tokens',
  name: 'Tokens',
  featureKey: 'tokens',
  billingCadence: 'P1M',
  price: typeof price === 'number' ? { type: 'unit', amount: String(price) } : price,
  ...fields,
});

/** Free units with the allowance that shows them. */
export const included = (quantity) => ({
  discounts: { usage: quantity },
  entitlementTemplate: { type: 'metered', issueAfterReset: quantity, isSoftLimit: true },
});

export const sso = { key: 'sso', name: 'SSO', featureKey: 'sso', entitlementTemplate: { type: 'boolean' } };

export const phase = (key, duration, ...rateCards) => ({ key, name: key, duration, rateCards });

export const plan = (key, rateCards, fields = {}) => ({
  key,
  name: key,
  billingCadence: 'P1M',
  phases: [phase('default', null, ...rateCards)],
  ...fields,
});

export const METERING = {
  meters: [
    { slug: 'tokens', eventType: 'completion', aggregation: 'SUM', valueProperty: '$.tokens' },
    { slug: 'peak', eventType: 'completion', aggregation: 'MAX', valueProperty: '$.tokens' },
  ],
  features: [
    { key: 'tokens', name: 'Tokens', meterSlug: 'tokens' },
    { key: 'peak', name: 'Peak', meterSlug: 'peak' },
    { key: 'sso', name: 'SSO' },
  ],
};

/** A server that sells these plans. By default it is April 1, and April has 30 days. */
export async function startShop(plans, { now = '04-01', addons = [], coupons = [], settings = {} } = {}) {
  const server = await startServer({ TOLLGRAPH_TEST_CLOCK: iso(now), ...settings });
  await applyCatalog(server, { ...METERING, addons, plans, coupons });
  return server;
}

/** One such server for the tests of a file that leave the clock alone. Gives the way to get it. */
export function sharedShop(plans, { now = '04-01', coupons = [], prepare = async () => {} } = {}) {
  let server;
  beforeAll(async () => {
    server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso(now) });
    await applyCatalog(server, { ...METERING, plans, coupons });
    await prepare(server);
  });
  afterAll(() => server?.stop());
  return () => server;
}

const SUBSCRIPTION = `id status grantsAccess endsAt trialEndsAt currentPeriod { from to }
  plan { key version } previous { id } next { id status }`;

const INVOICE = `id status total { amount } subscription { id }
  lines(first: 100) { nodes { name description quantity period { from to } total { amount } } }`;

const BY_ID = ['Restore', 'UnscheduleCancellation', 'Delete', 'CouponRemove'];

function mutationOf(action) {
  const argument = BY_ID.includes(action) ? ['id', 'ID'] : ['input', `Subscription${action}Input`];
  const result = action === 'Delete' ? 'deletedId' : `subscription { ${SUBSCRIPTION} }`;
  return `mutation ($value: ${argument[1]}!) {
    payload: subscription${action}(${argument[0]}: $value) { ${result} userErrors { code field message } }
  }`;
}

export function simplified({ total, lines, ...invoice }) {
  const simpleLines = lines.nodes.map((line) => ({ ...line, total: line.total.amount }));
  return {
    ...invoice,
    total: total.amount,
    lines: simpleLines,
    amounts: simpleLines.map((line) => line.total),
  };
}

/** One customer's doings. It remembers the id of the subscription that it last dealt with. */
export function customerOf(server, customerKey = 'acme', token = ADMIN_KEY) {
  const variablesOf = (action, input) => ({
    value: BY_ID.includes(action)
      ? (input.id ?? customer.id)
      : { ...(action.startsWith('Create') ? { customerKey } : { id: customer.id }), ...input },
  });
  const read = async (selection) =>
    (
      await server.query(`query ($customerKey: String!) { customer(key: $customerKey) { ${selection} } }`, {
        customerKey,
      })
    ).customer;

  const customer = {
    id: null,
    read,
    request: (action, input = {}) => server.request(mutationOf(action), variablesOf(action, input), token),
    async act(action, input = {}) {
      const { subscription } = await server.mutate(mutationOf(action), variablesOf(action, input), token);
      customer.id = subscription?.id;
      return subscription;
    },
    /** The first problem of a mutation that must be refused. */
    refusal: async (action, input = {}) =>
      (await server.query(mutationOf(action), variablesOf(action, input), token)).payload.userErrors[0],
    subscribe: (planKey, input) => customer.act('Create', { planKey, ...input }),
    changeTo: (planKey, input) => customer.act('Change', { planKey, ...input }),
    setSeats: (quantity, input) => customer.act('QuantitySet', { quantity, ...input }),
    subscription: async (selection = SUBSCRIPTION, id = customer.id) =>
      (await server.query(`query ($id: ID!) { billingSubscription(id: $id) { ${selection} } }`, { id }))
        .billingSubscription,
    preview: async (action, input) =>
      (
        await server.query(
          `query ($value: Subscription${action}Input!) {
            preview: subscription${action.replace('Set', '')}Preview(input: $value) {
              effectiveAt charges { amount } credits { amount } invoice { total { amount } } userErrors { code }
            }
          }`,
          variablesOf(action, input),
          token,
        )
      ).preview,
    /** Oldest first. */
    invoices: async () =>
      (await read(`invoices(first: 100) { nodes { ${INVOICE} } }`)).invoices.nodes.map(simplified).reverse(),
    totals: async () => (await customer.invoices()).map(({ total }) => total),
    lastInvoice: async () => (await customer.invoices()).at(-1),
    async upcoming() {
      const { upcomingInvoice } = await read(`upcomingInvoice { ${INVOICE} }`);
      return upcomingInvoice && simplified(upcomingInvoice);
    },
    credit: async () =>
      (await read('creditBalances { available { amount } }')).creditBalances[0]?.available.amount ?? '0.00',
    entitlement: async (featureKey) =>
      (await read(`entitlement(featureKey: "${featureKey}") { hasAccess balance }`)).entitlement,
    use: (count, time) =>
      sendUsage(server, {
        type: 'completion',
        subject: customerKey,
        time: time && iso(time),
        data: { tokens: count },
      }),
    invoiceNow: () =>
      server.mutate(
        'mutation ($customerKey: String!) { invoicePendingLines(input: { customerKey: $customerKey }) { userErrors { message } } }',
        { customerKey },
      ),
    events: async () =>
      (await server.runtime.events.read({ ownerKey: customerKey, audience: 'members' }, 1000))
        .map(({ type }) => type)
        .filter((type) => type.startsWith('subscription.')),
  };
  return customer;
}

export const report = (server, { id }, trigger) =>
  server.mutate(
    `mutation ($id: ID!) { invoicePaymentReport(input: { id: $id, trigger: ${trigger} }) { userErrors { message } } }`,
    { id },
  );

export const voidInvoice = (server, { id }, lines) =>
  server.mutate(
    `mutation ($id: ID!) { invoiceVoid(input: { id: $id, lines: ${lines} }) { userErrors { message } } }`,
    { id },
  );

export const setWorkflow = (server, workflow) =>
  server.mutate(
    `mutation { billingProfileUpsert(input: { workflow: { ${workflow} } }) { userErrors { message } } }`,
  );

/** What all the lines with this name come to, or all of a subscription's. */
export async function billedFor(customer, name) {
  const lines = (await customer.invoices()).flatMap((invoice) => invoice.lines);
  const own = lines.filter((line) => (name ? line.name === name : line.period !== null));
  return dollars(own.reduce((total, line) => total + Number(line.total), 0));
}
