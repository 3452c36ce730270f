import { expect, test } from 'vitest';
import { at, customerOf, dollars, fee, iso, plan, setWorkflow, startShop, tokens } from './support.js';

test('a fee that is still on a draft is repriced there, instead of being charged and then credited', async () => {
  const server = await startShop([
    plan('metered', [fee(30), fee(6, { key: 'support', name: 'Support' }), tokens(0.01)]),
    plan('pro', [fee(90)]),
  ]);
  const [leaving, moving, flat] = ['leaving', 'moving', 'flat'].map((key) => customerOf(server, key));
  await setWorkflow(server, 'autoAdvance: false');
  for (const customer of [leaving, moving]) {
    await customer.subscribe('metered');
    await customer.use(500);
  }
  await flat.subscribe('pro');
  await flat.act('Cancel');
  expect(await flat.invoices()).toEqual([]);

  await server.advanceClock(at('05-01'));
  await leaving.act('Cancel');
  await server.advanceClock(at('2026-05-16T12:00:00Z'));
  expect(await moving.preview('Change', { planKey: 'pro' })).toMatchObject({
    credits: { amount: dollars((30 + 6) / 2) },
    invoice: { total: { amount: dollars(90 / 2) } },
  });
  await moving.changeTo('pro');
  await server.advanceClock(at('06-02'));

  expect(await leaving.totals()).toEqual(['36.00', dollars(500 * 0.01)]);
  expect(await moving.totals()).toEqual([
    '36.00',
    dollars((30 + 6) / 2 + 500 * 0.01),
    dollars(90 / 2),
    '90.00',
  ]);
  for (const customer of [leaving, moving, flat])
    expect(await customer.read('creditBalances { held { amount } }')).toEqual({ creditBalances: [] });
});

test('invoices are listed by the day of issue, and drafts by the day they were made', async () => {
  const server = await startShop([plan('metered', [fee(30), tokens(0.01)])]);
  const acme = customerOf(server);
  await setWorkflow(server, 'draftPeriod: "P2D"');
  await acme.subscribe('metered');
  await server.advanceClock(at('05-02'));
  const between = async (from, to) =>
    (
      await acme.read(`invoices(issuedFrom: "${iso(from)}", issuedTo: "${iso(to)}") { nodes { status } }`)
    ).invoices.nodes.map(({ status }) => status);

  expect(await between('04-01', '04-03')).toEqual([]);
  expect(await between('04-03', '05-01')).toEqual(['ISSUED']);
  expect(await between('04-04', '05-02')).toEqual(['DRAFT']);
});
