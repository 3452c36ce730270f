import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { pruneConsumptions } from '../../subgraphs/billing/entitlements/consume/retention.js';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import { startServer } from '../support/server.js';
import { CONSUME, entitlementOf, iso, startWithCatalog, wait } from './support.js';

let server;
beforeAll(async () => void (server = await startWithCatalog()));
afterAll(() => server.stop());

const STATE = `subscription ($key: String) {
  billingState(customerKey: $key) { entitlement(featureKey: "tokens") { balance } }
}`;

async function watchBalance(on, { customerKey }) {
  const state = await on.socket().subscribe(STATE, { key: customerKey });
  return (balance) => expect.poll(() => state.values.at(-1)?.entitlement.balance).toBe(balance);
}

test('200 concurrent consumers of 3 units from a balance of 100 allow exactly 33, across two replicas', async () => {
  const first = await startWithCatalog({}, { TOLLGRAPH_TEST_CLOCK: '' });
  onTestFinished(() => first.stop());
  const { DATABASE_URL } = first.environment;
  // Only MySQL can be shared between replicas.
  const second = DATABASE_URL.startsWith('mysql')
    ? await startServer({ DATABASE_URL, TOLLGRAPH_TEST_CLOCK: '' })
    : first;
  const replicas = [first, second].map((replica) => entitlementOf(replica, 'tokens', 'hot'));
  await replicas[0].create({ issueAfterReset: 100 });
  const balanceBecomes = await watchBalance(first, replicas[0]);

  const answers = await Promise.all(
    Array.from({ length: 200 }, (_, index) => replicas[index % 2].consume(3)),
  );
  const left = answers.filter(({ allowed }) => allowed).map(({ entitlement }) => Number(entitlement.balance));
  expect(left.sort((a, b) => a - b)).toEqual(Array.from({ length: 33 }, (_, index) => 1 + 3 * index));
  expect(await replicas[1].read()).toMatchObject({ balance: '1', usage: '99', overage: '0' });
  await balanceBecomes('1');
});

test('a repeated idempotency key gets its first answer, and spends once', async () => {
  const tokens = entitlementOf(server);
  await tokens.create({ issueAfterReset: 10 });
  const repeats = await Promise.all([1, 2, 3].map(() => tokens.consume(10, 'first')));
  expect(repeats.map(({ allowed }) => allowed)).toEqual([true, true, true]);
  expect(await tokens.consume(5, 'second')).toMatchObject({ allowed: false });

  await tokens.grant(100);
  await server.restart();
  expect(await tokens.consume('10.0', 'first')).toMatchObject({ allowed: true });
  expect(await tokens.consume(5, 'second')).toMatchObject({ allowed: false });
  expect(await tokens.refusal(CONSUME, { amount: 1, idempotencyKey: 'first' })).toEqual([
    'CONFLICT idempotencyKey',
  ]);
  expect(await tokens.read()).toMatchObject({ balance: '100', usage: '10' });
});

test('keys are forgotten when usage events are', async () => {
  const own = await startWithCatalog({}, { TOLLGRAPH_USAGE_RETENTION: 'P1D' });
  onTestFinished(() => own.stop());
  const tokens = entitlementOf(own);
  await tokens.create({ issueAfterReset: 100 });
  await tokens.consume(1, 'old');
  await wait(own, DAY + 1);
  await tokens.consume(10, 'recent');
  await pruneConsumptions(own.runtimeOf('billing'));

  await Promise.all([tokens.consume(1, 'old'), tokens.consume(10, 'recent')]);
  expect(await tokens.balance()).toBe('88');
});

test('a key is scoped to its customer and feature', async () => {
  const tokens = entitlementOf(server);
  for (const entitlement of [
    tokens,
    entitlementOf(server),
    entitlementOf(server, 'calls', tokens.customerKey),
  ]) {
    await entitlement.create({ issueAfterReset: 10 });
    expect(await entitlement.consume(4, 'same')).toMatchObject({
      allowed: true,
      entitlement: { balance: '6' },
    });
  }
});

test('a soft limit and a boolean entitlement allow any amount, and no entitlement allows none', async () => {
  const [soft, unlimited] = [entitlementOf(server), entitlementOf(server)];
  await soft.create({ issueAfterReset: 10, isSoftLimit: true });
  await unlimited.create({ type: 'BOOLEAN' });
  expect(await soft.consume(25)).toMatchObject({ allowed: true, entitlement: { overage: '15' } });
  expect(await unlimited.consume(25)).toMatchObject({ allowed: true });
  expect(await entitlementOf(server).consume(1)).toMatchObject({
    allowed: false,
    entitlement: { hasAccess: false },
  });
});

test.each([
  ['tokens', 0, 'INVALID amount'],
  ['tokens', -1, 'INVALID amount'],
  ['calls', 1.5, 'INVALID amount'],
  ['seats', 1, 'INVALID featureKey'],
  ['sso', 1, 'INVALID featureKey'],
  ['nothing', 1, 'NOT_FOUND featureKey'],
])('consuming %s by %s is refused', async (featureKey, amount, problem) => {
  expect(await entitlementOf(server, featureKey).refusal(CONSUME, { amount, idempotencyKey: 'k' })).toEqual([
    problem,
  ]);
});

test('a replica whose clock is behind still sees the last spend', async () => {
  const tokens = entitlementOf(server);
  await tokens.create({ issueAfterReset: 10 });
  const spentAt = await wait(server, MINUTE);
  await tokens.consume(10);

  const { clock } = server.runtimeOf('billing');
  clock.now = () => spentAt - 1;
  const behind = await tokens.consume(10).finally(() => delete clock.now);
  expect(behind).toMatchObject({ allowed: false, entitlement: { balance: '0' } });
});

test('billingState follows usage, spends, grants and the passing of time', async () => {
  const tokens = entitlementOf(server);
  const start = server.runtime.clock.now();
  await tokens.create({ issueAfterReset: 100, usagePeriod: { interval: 'P1D' } });
  const balanceBecomes = await watchBalance(server, tokens);
  const events = await server
    .socket()
    .subscribe(
      'subscription ($key: String) { billingEvents(customerKey: $key, types: ["entitlement.reset"]) { entitlement { balance } } }',
      { key: tokens.customerKey },
    );

  await tokens.use(10);
  await balanceBecomes('90');
  await tokens.consume(20);
  await balanceBecomes('70');
  await tokens.use(1, start + MINUTE);
  await tokens.grant(5, { expiresAt: iso(start + HOUR), priority: 2 });
  await balanceBecomes('75');
  await wait(server, MINUTE);
  await balanceBecomes('74');
  await wait(server, HOUR);
  await balanceBecomes('69');
  await wait(server, DAY);
  await balanceBecomes('100');
  expect(await events.take(1)).toEqual([{ entitlement: { balance: '100' } }]);
});

test('each caller sees as much of an entitlement as it should', async () => {
  const tokens = entitlementOf(server, 'tokens', 'user_holder');
  await tokens.create({ issueAfterReset: 10 });
  const id = await tokens.grant(5, { metadata: { order: 7 } });
  const selection =
    'hasAccess balance feature { key } sources { balance } grants { nodes { metadata } } burnDown { totalCount }';
  const all = {
    hasAccess: true,
    balance: '15',
    feature: { key: 'tokens' },
    sources: [{ balance: '10' }],
    grants: { nodes: [{ metadata: null }] },
    burnDown: { totalCount: 1 },
  };
  const noDetails = { grants: null, burnDown: null };
  const checker = await serviceKey(server, 'entitlements:check');
  const limited = await portalToken(server, 'user_holder', { meterSlugs: ['calls'] });
  const stranger = await server.token('user_other');

  expect(await tokens.read(selection)).toEqual({ ...all, grants: { nodes: [{ metadata: { order: 7 } }] } });
  expect(await tokens.read(selection, await server.token('user_holder'))).toEqual(all);
  expect(await tokens.read(selection, await portalToken(server, 'user_holder'))).toEqual(all);
  expect(await tokens.read(selection, checker)).toEqual({ ...all, ...noDetails, sources: null });
  expect(await tokens.read(selection, limited)).toEqual({
    ...all,
    ...noDetails,
    balance: null,
    sources: [{ balance: null }],
  });
  expect(await tokens.read(selection, stranger)).toBeNull();
  for (const token of [limited, stranger])
    expect(await server.query(`{ grant(id: "${id}") { id } }`, {}, token)).toEqual({ grant: null });

  const input = { customerKey: 'user_holder', featureKey: 'tokens', amount: 1, idempotencyKey: 'k' };
  expect(await server.mutate(CONSUME, { input }, checker)).toMatchObject({ entitlement: { balance: '14' } });
});
