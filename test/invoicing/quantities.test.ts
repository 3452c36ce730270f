import { expect, test } from 'vitest';
import { customerOf, included, plan, startShop, tokens } from '../subscriptions/support.js';
import { attempt, item, payer, perform } from './support.js';

const MOST = `1${'0'.repeat(20)}`;
const MORE = `${MOST}.1`;

test('a quantity is at most 10^20 at every way in', async () => {
  const server = await startShop([plan('soft', [tokens(1, included(10))])]);
  const customer = await payer(server, { workflow: { autoAdvance: false } });
  const subscriber = customerOf(server, customer.key);
  await subscriber.subscribe('soft');
  const draft = await customer.bill(item(1));
  const customerKey = customer.key;
  const key = { customerKey, featureKey: 'tokens' };
  const allowance = (issueAfterReset) => [
    tokens(1, { entitlementTemplate: { type: 'metered', issueAfterReset } }),
  ];
  const ways = {
    entitlementConsume: (amount) => ({ ...key, amount, idempotencyKey: amount }),
    grantCreate: (amount) => ({ ...key, amount }),
    entitlementCreate: (issueAfterReset) => ({ ...key, type: 'METERED', issueAfterReset }),
    pendingLinesCreate: (quantity) => ({ customerKey, lines: [item(1, { quantity })] }),
    invoiceUpdate: (quantity) => ({ id: draft.id, updateLines: [{ id: draft.lines[0].id, quantity }] }),
  };
  const TOO_MUCH = [{ message: expect.stringContaining('a quantity of at most 10^20') }];

  for (const [name, input] of Object.entries(ways)) {
    expect((await attempt(server, name, input(MORE))).userErrors, name).toMatchObject(TOO_MUCH);
    await perform(server, name, input(MOST));
  }
  const { catalogApply } = await server.query(
    'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
    { document: { plans: [plan('vast', allowance(MORE))] } },
  );
  expect(catalogApply.userErrors).toMatchObject(TOO_MUCH);

  for (const value of [1e30, `-${MORE}`, 5]) await subscriber.use(value);
  const { usageEvents } = await server.query(
    '{ usageEvents(hasProblems: true) { nodes { problems { message: reason } } } }',
  );
  expect(usageEvents.nodes.map(({ problems }) => problems[0])).toMatchObject([...TOO_MUCH, ...TOO_MUCH]);
  const { entitlement } = await subscriber.read('entitlement(featureKey: "tokens") { usage }');
  expect(entitlement.usage).toBe(`${MOST.slice(0, -1)}5`);
});
