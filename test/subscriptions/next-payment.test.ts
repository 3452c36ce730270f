import { expect, test } from 'vitest';
import { customerOf, fee, iso, phase, plan, sharedShop, sso, tokens } from './support.js';

const shop = sharedShop([
  plan('pro', [fee(30)]),
  plan('metered', [tokens(0.01)]),
  plan('free', [sso]),
  plan('trial', [], { phases: [phase('trial', 'P14D', sso), phase('paid', null, fee(30))] }),
]);

test.each([
  ['pro', iso('05-01')],
  ['metered', iso('05-01')],
  ['trial', iso('04-15')],
  ['free', null],
])('the next payment on the %s plan is at %s', async (planKey, nextPaymentAt) => {
  const customer = customerOf(shop(), planKey);

  await customer.subscribe(planKey);

  expect(await customer.subscription('nextPaymentAt')).toEqual({ nextPaymentAt });
});

test('one that ends with its period has none', async () => {
  const customer = customerOf(shop(), 'leaving');
  await customer.subscribe('pro');

  await customer.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });

  expect(await customer.subscription('nextPaymentAt')).toEqual({ nextPaymentAt: null });
});
