import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TIERED_PRICE, times } from '../../bench/data/limits.js';
import { applyCatalog } from '../catalog/support.js';
import { CREATE, FEATURES, GRANT, iso } from '../entitlements/support.js';
import { portalToken } from '../support/credentials.js';
import { NOW, startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';

const HOUR = 3_600_000;
const GRANTS = 60;
const START = NOW - GRANTS * HOUR;
const REFUSED = {
  data: null,
  errors: [
    {
      message: expect.stringMatching(/more than 500000 units of work.*TOLLGRAPH_MAX_REQUEST_WORK/),
      extensions: { code: 'BAD_USER_INPUT', limit: 'TOLLGRAPH_MAX_REQUEST_WORK' },
    },
  ],
};
let server;

beforeAll(async () => {
  server = await startSharedServer({ TOLLGRAPH_MAX_REQUEST_WORK: '500000' });
  await applyCatalog(server, FEATURES);
  const key = { customerKey: 'acme', featureKey: 'tokens' };
  await server.mutate('mutation { customerUpsert(input: { key: "acme" }) { userErrors { code } } }');
  const usagePeriod = { interval: 'P1Y', anchor: iso(START) };
  await server.mutate(CREATE, {
    input: { ...key, type: 'METERED', measureUsageFrom: iso(START), usagePeriod },
  });
  for (let hour = 0; hour < GRANTS; hour++)
    await server.mutate(GRANT, { input: { ...key, amount: 10, effectiveAt: iso(START + hour * HOUR) } });
  await sendUsage(
    server,
    ...times(GRANTS, (hour) => ({
      type: 'tokens',
      subject: 'acme',
      time: START + hour * HOUR + 1,
      data: { value: 3 },
    })),
  );
});

afterAll(() => server.stop());

const repeated = (count, field) => times(count, (index) => `r${index}: ${field(index)}`).join(' ');
const previews = (count, quantityOf) =>
  repeated(
    count,
    (index) =>
      `pricePreview(currency: "USD", price: $price, quantity: ${quantityOf(index)}) { total { amount } }`,
  );
const histories = (count) =>
  `entitlement(featureKey: "tokens") { ${repeated(count, (index) => `burnDown(from: "${iso(START + index)}", last: 1) { totalCount }`)} }`;
const withPrice = (selection, token) =>
  server.request(`query ($price: PriceInput!) { ${selection} }`, { price: TIERED_PRICE }, token);

test('repeats share one result', async () => {
  const { data, errors } = await withPrice(
    previews(300, () => 200),
    null,
  );

  expect(errors).toBeUndefined();
  expect(Object.values(data)).toEqual(Array(300).fill({ total: { amount: '102.00' } }));
});

test('so do repeats under different parents', async () => {
  const { viewer } = await server.query(
    `{ viewer { customer { entitlement(featureKey: "tokens") { grants(first: 100) { nodes {
      entitlement { burnDown(last: 1) { nodes { balanceAtEnd } } } } } } } } }`,
    {},
    await portalToken(server, 'acme'),
  );

  expect(viewer.customer.entitlement.grants.nodes).toEqual(
    Array(GRANTS).fill({ entitlement: { burnDown: { nodes: [{ balanceAtEnd: '420' }] } } }),
  );
});

test('a request that is refused for its work lets another through first', async () => {
  const query = previews(200, (index) => index);
  const finished = [];
  const heavy = withPrice(query, null).finally(() => finished.push('heavy'));
  for (let count = 0; count < 3; count++)
    await server.query('{ __typename }').finally(() => finished.push('light'));

  expect(await heavy).toMatchObject(REFUSED);
  expect(finished).toEqual(['light', 'light', 'light', 'heavy']);
});

test('the subgraphs spend one budget', async () => {
  const [catalog, billing] = [previews(80, (index) => index), `customer(key: "acme") { ${histories(22)} }`];

  expect((await withPrice(catalog)).errors).toBeUndefined();
  await server.query(`{ ${billing} }`);
  expect(await withPrice(`${catalog} ${billing}`)).toMatchObject(REFUSED);
});

test('each operation on a socket, and each push, has a budget of its own', async () => {
  const socket = server.socket();
  const [within, beyond] = [histories(22), histories(60)];
  const state = (selection) =>
    socket.subscribe(`subscription { billingState(customerKey: "acme") { name ${selection} } }`);

  expect(await socket.query(`{ customer(key: "acme") { ${beyond} } }`)).toMatchObject(REFUSED);
  const refused = await state(beyond);
  await refused.take(1);
  refused.stop();
  expect(refused.errors).toMatchObject(REFUSED.errors);

  const answered = await state(within);
  await answered.take(1);
  await server.mutate(
    'mutation { customerUpsert(input: { key: "acme", name: "Acme" }) { userErrors { code } } }',
  );
  expect((await answered.take(2))[1].name).toBe('Acme');
  expect(answered.errors).toEqual([]);
  answered.stop();
});

test('no mutation starts once the budget is spent, and the refusal says that the earlier ones stand', async () => {
  const { errors } = await server.request(`mutation {
    first: customerUpsert(input: { key: "acme", description: "first" }) { customer { ${histories(60)} } }
    second: customerUpsert(input: { key: "acme", description: "second" }) { userErrors { code } } }`);

  expect(errors).toMatchObject([{ message: expect.stringContaining('have taken effect') }]);
  expect(await server.query('{ customer(key: "acme") { description } }')).toEqual({
    customer: { description: 'first' },
  });
});

test('a large answer arrives whole, and one that only aliases make large is refused', async () => {
  const codes = (length) => `{ currencies { ${'x'.repeat(length)}: code } }`;
  const { currencies } = await server.query('{ currencies { code } }');

  expect((await server.query(codes(2000))).currencies.flatMap(Object.values)).toEqual(
    currencies.map(({ code }) => code),
  );
  expect(await server.request(codes(100_000))).toMatchObject(REFUSED);
});

test.each([
  [
    'has no field "k0"',
    Object.fromEntries([['type', 'UNIT'], ...times(50_000, (index) => [`k${index}`, 1])]),
  ],
  ['needs the field "type"', { tiers: times(5000, () => ({})) }],
  ["a Decimal can't be an object or a list", { type: 'UNIT', amount: times(5000, () => 1) }],
  ['more than 50000 units of work', { type: 'UNIT', tiers: times(100_000, () => ({})) }],
])('large variables are refused in a line: %s', async (reason, price) => {
  const { errors } = await server.request(
    'query ($price: PriceInput!) { pricePreview(currency: "USD", price: $price, quantity: 1) { total { amount } } }',
    { price },
    null,
  );

  expect(errors).toEqual([expect.objectContaining({ message: expect.stringContaining(reason) })]);
  expect(errors[0].message.length).toBeLessThan(200);
});

test('the least budget lets the standard introspection query through', async () => {
  await server.query(getIntrospectionQuery(), {}, null);
});

test('a query of countless lines is refused before any error is located in it', async () => {
  expect((await server.request(`${'\n'.repeat(20_001)}{ nothing }`)).errors).toMatchObject([
    { extensions: { limit: 'TOLLGRAPH_MAX_QUERY_TOKENS' } },
  ]);
});

test('each page of a history that is replayed in stretches has the right balances', async () => {
  const pagesOf = async (field) => {
    const nodes = [];
    for (let after = null, hasNextPage = true; hasNextPage;) {
      const { entitlement } = await server.query(
        `query ($after: String) { entitlement(customerKey: "acme", featureKey: "tokens") {
          page: ${field} first: 25, after: $after) { pageInfo { endCursor hasNextPage } nodes { usage balanceAtStart balanceAtEnd } } } }`,
        { after },
      );
      nodes.push(...entitlement.page.nodes);
      ({ endCursor: after, hasNextPage } = entitlement.page.pageInfo);
    }
    return nodes;
  };
  const node = (usage, atStart, atEnd) => ({
    usage: `${usage}`,
    balanceAtStart: `${atStart}`,
    balanceAtEnd: `${atEnd}`,
  });

  expect(await pagesOf('burnDown(')).toEqual(times(GRANTS, (hour) => node(3, 7 * hour + 10, 7 * hour + 7)));
  expect(await pagesOf(`balanceHistory(windowSize: "PT2H", to: "${iso(NOW)}",`)).toEqual(
    times(GRANTS / 2, (window) => node(6, 14 * window + 10, 14 * window + 14)),
  );
});
