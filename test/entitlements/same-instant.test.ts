import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { entitlementOf, iso, startWithCatalog, wait } from './support.js';

// The clock stands still between calls, so only their order tells what came first.

let server;
beforeAll(async () => void (server = await startWithCatalog()));
afterAll(() => server.stop());

const now = () => server.runtime.clock.now();

async function withAllowance(issueAfterReset, featureKey = 'tokens') {
  const entitlement = entitlementOf(server, featureKey);
  await entitlement.create({ issueAfterReset, usagePeriod: { interval: 'P1D' } });
  return entitlement;
}

test.each([0, HOUR, DAY])('a reset clears the usage before it and not after, %i ms in', async (elapsed) => {
  const tokens = await withAllowance(100);
  if (elapsed > 0) await wait(server, elapsed);
  await tokens.use(70);
  await tokens.consume(30);
  expect(await tokens.reset()).toMatchObject({ hasAccess: true, balance: '100', usage: '0' });
  await tokens.use(10);
  expect(await tokens.consume(91)).toMatchObject({ allowed: false, entitlement: { usage: '10' } });
  expect(await tokens.events()).toContain('entitlement.reset');

  await wait(server, HOUR);
  await tokens.use(5, now() - 2 * HOUR);
  expect(await tokens.read()).toMatchObject({ balance: '90', usage: '10' });
});

test('each reset rolls over what the usage before it left, and history shows all of it', async () => {
  const tokens = await withAllowance(100);
  await tokens.grant(50);
  await tokens.use(120);
  expect(await tokens.reset()).toMatchObject({ balance: '130' });
  await tokens.use(170);
  expect(await tokens.reset({ preserveOverage: true })).toMatchObject({ balance: '60', usage: '0' });
  await tokens.use(1);
  expect((await tokens.read('balanceHistory { nodes { usage balanceAtEnd } }')).balanceHistory.nodes).toEqual(
    [{ usage: '291', balanceAtEnd: '59' }],
  );
});

test('a grant that is dated at a reset does not pay the overage that the reset dropped', async () => {
  const tokens = await withAllowance(100);
  await tokens.use(130);
  const { currentUsagePeriod } = await tokens.reset();
  await wait(server, HOUR);
  await tokens.grant(50, { effectiveAt: currentUsagePeriod.from, maxRollover: 0 });
  expect(await tokens.balance()).toBe('150');
});

test('a voided grant keeps what it covered before, and covers nothing after', async () => {
  const tokens = await withAllowance(100);
  const id = await tokens.grant(50, { expiresAt: iso(now() + DAY) });
  await tokens.use(20);
  await tokens.void(id);
  await tokens.use(5);
  expect(await tokens.read()).toMatchObject({ balance: '95', usage: '25', overage: '0' });
});

test('a grant is not burnt by usage that was covered before it was made', async () => {
  const calls = await withAllowance(10, 'calls');
  await calls.consume(3);
  await calls.grant(5, { expiresAt: iso(now() + HOUR) });
  await calls.use();
  expect(await calls.grantBalances()).toEqual(['4']);
  await wait(server, HOUR);
  expect(await calls.balance()).toBe('7');
});

test('an entitlement measures from its instant, so usage stamped then counts', async () => {
  const tokens = entitlementOf(server);
  await tokens.use(30);
  expect(await tokens.create({ issueAfterReset: 100 })).toMatchObject({ balance: '70' });
});
