import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { customerOf } from '../subscriptions/support.js';
import { card, entitlementOf, plan, startWithCatalog, tokensCard, wait } from './support.js';

let server;
beforeAll(async () => {
  const sso = card('sso', { type: 'boolean' });
  const plans = [
    plan('small', [tokensCard(500), sso]),
    plan('medium', [tokensCard(1000), sso]),
    plan('large', [tokensCard(5000), sso]),
    plan('bare', [sso]),
  ];
  server = await startWithCatalog({ plans });
});
afterAll(() => server.stop());

async function subscriber(planKey) {
  const tokens = entitlementOf(server);
  const customer = customerOf(server, tokens.customerKey);
  await customer.subscribe(planKey);
  async function changeTo(next) {
    await wait(server, HOUR);
    await customer.changeTo(next, { timing: 'IMMEDIATE' });
    return tokens.balance();
  }
  return { tokens, customer, changeTo };
}

test('switching plans refills nothing, and interrupts no feature that both plans have', async () => {
  const { tokens, changeTo } = await subscriber('medium');
  await tokens.use(600);
  const balances = [];
  for (const next of ['large', 'small', 'medium', 'bare', 'medium']) balances.push(await changeTo(next));
  expect(balances).toEqual(['4400', '0', '400', null, '400']);
  expect(await tokens.events()).not.toContain('entitlement.reset');
  expect(await entitlementOf(server, 'sso', tokens.customerKey).events()).not.toContain(
    'entitlement.access_lost',
  );

  await wait(server, 31 * DAY);
  expect(await tokens.read()).toMatchObject({ balance: '1000', usage: '0' });
});

test("a top-up and a reset work on a subscription's entitlement, and the top-up outlives the plan", async () => {
  const { tokens, customer, changeTo } = await subscriber('medium');
  await tokens.grant(500);
  await tokens.use(1200);
  expect(await changeTo('large')).toBe('4300');
  expect(await tokens.reset()).toMatchObject({ balance: '5300' });

  await wait(server, HOUR);
  await customer.act('Cancel', { timing: 'IMMEDIATE' });
  await tokens.use(50);
  expect(await tokens.read()).toMatchObject({ hasAccess: false, balance: null });
  await wait(server, HOUR);
  await customer.subscribe('small');
  expect(await tokens.read()).toMatchObject({ balance: '800', usage: '0' });
});
