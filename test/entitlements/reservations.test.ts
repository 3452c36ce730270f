import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { pruneConsumptions } from '../../subgraphs/billing/entitlements/consume/retention.js';
import { customerOf, tokens as priced } from '../subscriptions/support.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import {
  entitlementOf,
  iso,
  plan,
  RESERVE,
  SETTLE,
  startWithCatalog,
  tokensCard,
  wait,
  watchState,
} from './support.js';

let server;
beforeAll(async () => {
  const metered = priced(1, { entitlementTemplate: { type: 'metered', issueAfterReset: 100 } });
  const plans = [
    plan('small', [tokensCard(10)]),
    plan('large', [tokensCard(1000)]),
    plan('metered', [metered]),
  ];
  server = await startWithCatalog({ plans }, { TOLLGRAPH_USAGE_RETENTION: 'P2D' });
});
afterAll(() => server.stop());

const FIGURES = 'hasAccess balance reserved usage overage totalAvailable';
const now = () => server.runtime.clock.now();

async function allowance(issueAfterReset = 100, fields = {}, featureKey = 'tokens') {
  const entitlement = entitlementOf(server, featureKey);
  await entitlement.create({ issueAfterReset, ...fields });
  return entitlement;
}

const settlementRefusal = async (id, amount) =>
  (await server.query(SETTLE, { input: { id, amount } })).reservationSettle.userErrors.map(
    ({ code, field }) => `${code} ${field.at(-1)}`,
  );

test('a hold keeps its amount from spends and other holds, and its settlement frees the rest', async () => {
  const tokens = await allowance();
  const held = await tokens.reserve(60);
  expect(held).toMatchObject({
    allowed: true,
    reservation: { amount: '60', status: 'HELD', expiresAt: iso(now() + 15 * MINUTE) },
    entitlement: { balance: '40', reserved: '60', usage: '0' },
  });
  expect(await tokens.reserve(41)).toMatchObject({ allowed: false, reservation: null });
  expect(await tokens.consume(41)).toMatchObject({ allowed: false });
  await tokens.consume(40);
  expect(await tokens.read(FIGURES)).toMatchObject({ hasAccess: false, balance: '0', totalAvailable: '100' });

  expect(await tokens.settle(held, '12.5')).toMatchObject({
    reservation: { status: 'SETTLED', settledAmount: '12.5' },
    entitlement: { hasAccess: true, balance: '47.5', reserved: '0', usage: '52.5' },
  });
  expect(await tokens.settle(await tokens.reserve(10), 0)).toMatchObject({
    entitlement: { balance: '47.5' },
  });
  expect(await tokens.settle(await tokens.reserve(10), 50)).toMatchObject({
    entitlement: { balance: '0', overage: '2.5' },
  });
});

test('the audit log has a reservation and its settlement under its id', async () => {
  const tokens = await allowance();
  const held = await tokens.reserve(5);
  await tokens.settle(held, 5);
  const { auditEntries } = await server.query(
    'query ($id: ID) { auditEntries(resourceId: $id) { nodes { action } } }',
    { id: held.reservation.id },
  );
  expect(auditEntries.nodes).toEqual([{ action: 'reservationSettle' }, { action: 'entitlementReserve' }]);
});

test('a repeat holds and settles once, and another amount is a conflict', async () => {
  const tokens = await allowance();
  const again = () => tokens.reserve(70, { idempotencyKey: 'job' });
  const [first, second] = await Promise.all([again(), again()]);
  expect(second).toEqual(first);
  expect(await tokens.reserve(70, { idempotencyKey: 'refused' })).toMatchObject({ allowed: false });
  expect(await tokens.refusal(RESERVE, { amount: 1, idempotencyKey: 'job' })).toEqual([
    'CONFLICT idempotencyKey',
  ]);

  await Promise.all([tokens.settle(first, 20), tokens.settle(first, '20.0')]);
  expect(await settlementRefusal(first.reservation.id, 21)).toEqual(['CONFLICT amount']);
  expect(await again()).toMatchObject({ allowed: true, reservation: { status: 'SETTLED' } });
  expect(await tokens.reserve(70, { idempotencyKey: 'refused' })).toMatchObject({ allowed: false });
  expect(await tokens.read(FIGURES)).toMatchObject({ balance: '80', reserved: '0' });
});

test('an expiry frees the hold and is pushed, and a later settlement still records the usage', async () => {
  const tokens = await allowance();
  const becomes = await watchState(server, tokens, 'balance reserved');
  const expiries = await server.socket().subscribe(
    `subscription { billingEvents(customerKey: "${tokens.customerKey}", types: ["reservation.expired"]) {
      reservation { id status } entitlement { reserved }
    } }`,
  );
  const [brief, long] = [await tokens.reserve(30, { expiresIn: 'PT1M' }), await tokens.reserve(70)];
  await becomes({ balance: '0', reserved: '100' });
  await wait(server, MINUTE);
  await becomes({ balance: '30', reserved: '70' });
  expect(await expiries.take(1)).toEqual([
    { reservation: { id: brief.reservation.id, status: 'EXPIRED' }, entitlement: { reserved: '70' } },
  ]);
  expect(await tokens.read('reservations { nodes { id } }')).toEqual({
    reservations: { nodes: [{ id: long.reservation.id }] },
  });

  await tokens.settle(brief, 5);
  await becomes({ balance: '25', reserved: '70' });
  await tokens.settle(long, 0);
  await wait(server, HOUR);
  expect((await tokens.events()).filter((type) => type === 'reservation.expired')).toHaveLength(1);
});

test('a hold ends on time though no timer has run', async () => {
  const tokens = await allowance();
  const held = await tokens.reserve(100);
  await server.settle();
  const { clock } = server.runtimeOf('billing');
  const expiry = Date.parse(held.reservation.expiresAt);
  const balanceAt = (instant) => {
    clock.now = () => instant;
    return tokens.balance().finally(() => delete clock.now);
  };
  expect([await balanceAt(expiry - 1), await balanceAt(expiry)]).toEqual(['0', '100']);
});

test('a hold outlives a reset, and is settled in the new period', async () => {
  const tokens = await allowance(100, { usagePeriod: { interval: 'PT1H' } });
  const held = await tokens.reserve(60, { expiresIn: 'P1D' });
  await wait(server, HOUR);
  expect(await tokens.read(FIGURES)).toMatchObject({ balance: '40', reserved: '60' });
  expect(await tokens.settle(held, 50)).toMatchObject({ entitlement: { balance: '50', usage: '50' } });
  await tokens.delete();
});

test('a top-up that has expired meanwhile still pays for the work that it allowed', async () => {
  const tokens = await allowance(10);
  await tokens.grant(100, { expiresAt: iso(now() + MINUTE) });
  const holds = [await tokens.reserve(50), await tokens.reserve(50)];
  await wait(server, 2 * MINUTE);
  await Promise.all(holds.map((held) => tokens.settle(held, 45)));
  expect(await tokens.read(FIGURES)).toMatchObject({
    balance: '10',
    usage: '90',
    overage: '0',
    reserved: '0',
  });
});

test('a hold outlives a change of plan, and a smaller plan makes no overage of it', async () => {
  const tokens = entitlementOf(server);
  const customer = customerOf(server, tokens.customerKey);
  await customer.subscribe('large');
  const held = await tokens.reserve(500);
  await wait(server, MINUTE);
  await customer.changeTo('small', { timing: 'IMMEDIATE' });
  expect(await tokens.read(FIGURES)).toMatchObject({ balance: '0', reserved: '500' });
  expect(await tokens.settle(held, 400)).toMatchObject({
    entitlement: { balance: '0', usage: '400', overage: '0' },
  });
});

test('a hold is never invoiced, and what is settled after the subscription has ended is', async () => {
  const tokens = entitlementOf(server);
  const customer = customerOf(server, tokens.customerKey);
  await customer.subscribe('metered');
  const [held] = [await tokens.reserve(50), await tokens.reserve(50)];
  await wait(server, MINUTE);
  await customer.act('Cancel', { timing: 'IMMEDIATE' });
  await wait(server, MINUTE);
  expect(await tokens.settle(held, 42)).toMatchObject({ entitlement: { hasAccess: false } });
  await wait(server, 32 * DAY);
  expect((await customer.invoices()).map(({ total }) => total).filter(Number)).toEqual(['42.00']);
});

test('a soft limit and a boolean entitlement hold any amount, and no entitlement holds none', async () => {
  const [soft, unlimited] = [await allowance(10, { isSoftLimit: true }), entitlementOf(server)];
  await unlimited.create({ type: 'BOOLEAN' });
  expect(await soft.reserve(25)).toMatchObject({
    allowed: true,
    entitlement: { balance: '0', overage: '0' },
  });
  expect(await unlimited.reserve(25)).toMatchObject({ allowed: true, entitlement: { reserved: null } });
  expect(await entitlementOf(server).reserve(1)).toMatchObject({ allowed: false });
});

test.each([
  ['tokens', { amount: 0 }, 'INVALID amount'],
  ['calls', { amount: 1.5 }, 'INVALID amount'],
  ['tokens', { expiresIn: 'PT24H1S' }, 'INVALID expiresIn'],
  ['tokens', { expiresIn: 'PT0S' }, 'INVALID expiresIn'],
  ['tokens', { idempotencyKey: '' }, 'INVALID idempotencyKey'],
  ['seats', {}, 'INVALID featureKey'],
  ['nothing', {}, 'NOT_FOUND featureKey'],
])('reserving %s with %j is refused', async (featureKey, fields, problem) => {
  const input = { amount: 1, idempotencyKey: 'k', ...fields };
  expect(await entitlementOf(server, featureKey).refusal(RESERVE, input)).toEqual([problem]);
});

test('a settlement that is refused leaves the hold as it was', async () => {
  const calls = await allowance(10, {}, 'calls');
  const { id } = (await calls.reserve(3)).reservation;
  expect(
    await Promise.all([settlementRefusal(id, 1.5), settlementRefusal(id, -1), settlementRefusal('other', 1)]),
  ).toEqual([['INVALID amount'], ['INVALID amount'], ['NOT_FOUND id']]);
  expect(await calls.read(FIGURES)).toMatchObject({ reserved: '3', usage: '0' });
});

test('a reservation is forgotten when usage events are', async () => {
  const tokens = await allowance();
  const old = await tokens.reserve(1);
  await wait(server, 2 * DAY + 1);
  const recent = await tokens.reserve(1);
  await pruneConsumptions(server.runtimeOf('billing'));
  expect(await settlementRefusal(old.reservation.id, 1)).toEqual(['NOT_FOUND id']);
  expect(await settlementRefusal(recent.reservation.id, 1)).toEqual([]);
});

test('a checking key reserves and settles, and only the customer and billing readers see reservations', async () => {
  const tokens = entitlementOf(server, 'tokens', 'user_reserver');
  await tokens.create({ issueAfterReset: 10 });
  const checker = await serviceKey(server, 'entitlements:check');
  const input = { customerKey: 'user_reserver', featureKey: 'tokens', amount: 4, idempotencyKey: 'k' };
  const { id } = (await server.mutate(RESERVE, { input }, checker)).reservation;
  const limited = await portalToken(server, 'user_reserver', { meterSlugs: ['calls'] });
  const owner = await server.token('user_reserver');
  const seenBy = async (token) =>
    (await server.query(`{ reservation(id: "${id}") { amount } }`, {}, token)).reservation;

  const selection = 'reserved reservations { totalCount }';
  expect(await tokens.read(selection, owner)).toEqual({ reserved: '4', reservations: { totalCount: 1 } });
  expect(await tokens.read(selection, checker)).toEqual({ reserved: '4', reservations: null });
  expect(await tokens.read(selection, limited)).toEqual({ reserved: null, reservations: null });
  expect(await Promise.all([owner, limited, await server.token('user_other')].map(seenBy))).toEqual([
    { amount: '4' },
    null,
    null,
  ]);
  await server.mutate(SETTLE, { input: { id, amount: 1 } }, checker);
});
