import { expect, test } from 'vitest';
import {
  at,
  customerOf,
  dollars,
  fee,
  included,
  iso,
  period,
  phase,
  plan,
  sso,
  startShop,
  tokens,
} from './support.js';

const card = (key, amount) => ({ key, name: key, billingCadence: 'P1M', price: { type: 'FLAT', amount } });
const addItem = (phaseKey, rateCard) => ({ addItem: { phaseKey, rateCard } });
const ramp = plan('ramp', [], {
  phases: [phase('trial', 'P10D', sso), phase('intro', 'P20D', fee(15)), phase('full', null, fee(30))],
});

const phasesOf = async (customer) =>
  Object.fromEntries(
    (await customer.subscription('terms { phases { key period { from to } } }')).terms.phases.map(
      ({ key, period }) => [key, period],
    ),
  );

test('items are replaced, added and removed in the middle of a period', async () => {
  const server = await startShop([plan('team', [fee(30), sso, tokens(0.02, included(1000))])]);
  const acme = customerOf(server);
  await acme.subscribe('team');
  await acme.use(600);
  await server.advanceClock(at('04-11'));

  const cheaper = {
    key: 'tokens',
    name: 'Tokens',
    featureKey: 'tokens',
    billingCadence: 'P1M',
    price: { type: 'UNIT', amount: 0.01 },
    discounts: { usage: 1000 },
  };
  await acme.act('Edit', {
    operations: [
      addItem('default', card('base', 60)),
      addItem('default', card('support', 9)),
      addItem('default', cheaper),
      { removeItem: { phaseKey: 'default', itemKey: 'sso' } },
    ],
  });
  expect((await acme.lastInvoice()).total).toBe(dollars(((60 - 30 + 9) * 20) / 30));
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });
  await acme.use(900);
  await server.advanceClock(at('05-02'));
  expect((await acme.lastInvoice()).total).toBe(dollars(60 + 9 + (600 + 900 - 1000) * 0.01));
});

test('an edit for the next cycle bills nothing until then, and can be unscheduled', async () => {
  const server = await startShop([plan('team', [fee(30), sso])]);
  const [acme, other] = [customerOf(server), customerOf(server, 'other')];
  const operations = [
    addItem('default', card('base', 50)),
    { removeItem: { phaseKey: 'default', itemKey: 'sso' } },
  ];
  for (const customer of [acme, other]) {
    await customer.subscribe('team');
    await customer.act('Edit', { operations, timing: 'NEXT_BILLING_CYCLE' });
  }
  await other.act('Edit', { operations: [{ unscheduleEdit: true }] });
  await server.advanceClock(at('05-01'));

  expect([await acme.totals(), await other.totals()]).toEqual([
    ['30.00', '50.00'],
    ['30.00', '30.00'],
  ]);
  expect([(await acme.entitlement('sso')).hasAccess, (await other.entitlement('sso')).hasAccess]).toEqual([
    false,
    true,
  ]);
});

test('phases are stretched, added and removed, and the fees follow', async () => {
  const server = await startShop([ramp]);
  const [acme, pulled, held] = ['acme', 'pulled', 'held'].map((key) => customerOf(server, key));
  for (const customer of [acme, pulled, held]) await customer.subscribe('ramp');

  await pulled.act('Edit', { operations: [{ removePhase: { phaseKey: 'intro', shift: 'NEXT' } }] });
  await held.act('Edit', { operations: [{ removePhase: { phaseKey: 'intro', shift: 'PREV' } }] });
  expect(await phasesOf(pulled)).toEqual({ trial: period('04-01', '04-11'), full: period('04-11', null) });
  expect(await phasesOf(held)).toEqual({ trial: period('04-01', '05-01'), full: period('05-01', null) });

  const stretch = (phaseKey, by) => acme.act('Edit', { operations: [{ stretchPhase: { phaseKey, ...by } }] });
  expect(await stretch('trial', { extendBy: 'P5D' })).toMatchObject({ trialEndsAt: iso('04-16') });
  await stretch('intro', { shortenBy: 'P10D' });
  await server.advanceClock(at('04-17'));
  await stretch('intro', { extendBy: 'P5D' });
  await acme.act('Edit', {
    operations: [
      { addPhase: { key: 'gift', name: 'Gift', startAfter: 'P1M', duration: 'P1M' } },
      addItem('gift', card('base', 1)),
    ],
  });
  expect(await phasesOf(acme)).toEqual({
    trial: period('04-01', '04-16'),
    intro: period('04-16', '05-01'),
    gift: period('05-01', '06-01'),
    full: period('06-01', null),
  });
  await server.advanceClock(at('06-01'));
  expect(await acme.totals()).toEqual([dollars((15 * 10) / 30), dollars((15 * 5) / 30), '1.00', '30.00']);
  expect(await pulled.totals()).toEqual([dollars((30 * 20) / 30), '30.00', '30.00']);
});

test('an edit that cannot be applied names the operation at fault, and none of it is kept', async () => {
  const server = await startShop([ramp]);
  const acme = customerOf(server);
  await acme.subscribe('ramp');
  await server.advanceClock(at('04-12'));
  const before = await phasesOf(acme);
  const addPhase = (fields) => ({ addPhase: { key: 'new', name: 'New', startAfter: 'P3M', ...fields } });

  for (const [operation, message] of [
    [{}, 'exactly one'],
    [addItem('trial', card('base', 1)), 'is over'],
    [addItem('none', card('base', 1)), 'no phase'],
    [addItem('full', card('base', -1)), 'amount'],
    [{ removeItem: { phaseKey: 'full', itemKey: 'none' } }, 'no item'],
    [{ removePhase: { phaseKey: 'intro', shift: 'NEXT' } }, 'future phase'],
    [{ stretchPhase: { phaseKey: 'full', extendBy: 'P1D' } }, 'last phase'],
    [{ stretchPhase: { phaseKey: 'intro', shortenBy: 'P21D' } }, 'end in the future'],
    [{ stretchPhase: { phaseKey: 'intro' } }, 'either'],
    [addPhase({ key: 'full' }), 'already'],
    [addPhase({ startAfter: 'P1D' }), 'start in the future'],
    [addPhase({ duration: 'P1M' }), 'no duration'],
  ]) {
    const operations = [{ stretchPhase: { phaseKey: 'intro', extendBy: 'P1D' } }, operation];
    const problem = await acme.refusal('Edit', { operations });
    expect(problem.message).toContain(message);
    expect(problem.field.slice(0, 3)).toEqual(['input', 'operations', '1']);
  }
  expect((await acme.refusal('Edit', { operations: [addPhase()] })).message).toContain('no item');
  const tooLate = { operations: [addItem('intro', card('base', 1))], timing: 'NEXT_BILLING_CYCLE' };
  expect((await acme.refusal('Edit', tooLate)).message).toContain('ends before');
  expect(await phasesOf(acme)).toEqual(before);
});
