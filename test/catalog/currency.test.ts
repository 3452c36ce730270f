import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';

const phases = [{ key: 'default', name: 'Default', rateCards: [{ key: 'base', name: 'Base' }] }];
const plan = { key: 'pro', name: 'Pro', billingCadence: 'P1M', phases };

test('a currency that is left out is USD, and one that is emptied is refused', async () => {
  const server = await startServer();
  const run = async (call, type, value, selection = '') =>
    (
      await server.query(
        `mutation ($value: ${type}!) { result: ${call} { ${selection} userErrors { field } } }`,
        { value },
      )
    ).result;

  const document = { plans: [{ ...plan, currency: null }] };
  expect(await run('catalogApply(document: $value)', 'JSON', document)).toEqual({
    userErrors: [{ field: ['document', 'plans', '0', 'currency'] }],
  });

  const created = await run(
    'planCreate(input: $value)',
    'PlanCreateInput',
    document.plans[0],
    'plan { id currency }',
  );
  expect(created).toMatchObject({ plan: { currency: 'USD' }, userErrors: [] });
  expect(
    await run(`planUpdate(id: "${created.plan.id}", input: $value)`, 'PlanUpdateInput', { currency: null }),
  ).toEqual({
    userErrors: [{ field: ['input', 'currency'] }],
  });
});
