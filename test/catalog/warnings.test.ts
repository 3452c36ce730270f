import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseCatalogFile } from '../../cli/catalog/file.js';
import { describeWarnings } from '../../cli/catalog/report.js';
import { fee, included, plan, sharedShop, tokens } from '../subscriptions/support.js';

const shop = sharedShop([]);
const APPLY = `mutation ($document: JSON!) {
  catalogApply(document: $document) { changes { key } warnings { code field message } userErrors { field message } }
}`;
const apply = async (document) => (await shop().query(APPLY, { document })).catalogApply;
const metered = (fields) => ({ entitlementTemplate: { type: 'metered', issueAfterReset: 1000, ...fields } });
const CARD = 'document.plans.0.phases.0.rateCards.0';

test.each([
  [plan('charged', [tokens(0.1, metered())]), ['ALLOWANCE_IS_CHARGED', `${CARD}.price`]],
  [
    plan('sold', [fee(5)], { selfService: true, soldAs: [{ provider: 'stripe', externalId: 'price_1' }] }),
    ['SELF_SERVICE_SOLD_ELSEWHERE', 'document.plans.0.selfService'],
  ],
  [
    plan('yearly', [tokens(0.1)], { billingCadence: 'P1Y' }),
    ['USAGE_INVOICED_LATE', `${CARD}.billingCadence`],
  ],
  [plan('free_units', [tokens(0.1, included(1000))]), []],
  [plan('overage', [tokens(0.1, { ...metered(), billsOverageOnly: true })]), []],
  [plan('daily', [tokens(0.1, { billingCadence: 'P1D' })]), []],
])('the plan $key is applied, with its warnings', async (given, expected) => {
  const { changes, warnings } = await apply({ plans: [given] });

  expect(changes).toEqual([{ key: given.key }]);
  expect(warnings.flatMap(({ code, field }) => [code, field.join('.')])).toEqual(expected);
});

test('`billsOverageOnly` is shown and exported, and refused where it could not work', async () => {
  await apply({ plans: [plan('shown', [tokens(0.1, { ...metered(), billsOverageOnly: true })])] });
  const { catalogDocument, plan: shown } = await shop().query(
    '{ catalogDocument plan(key: "shown") { phases { rateCards { billsOverageOnly } } } }',
  );
  expect(shown.phases[0].rateCards).toEqual([{ billsOverageOnly: true }]);
  expect((await apply(catalogDocument)).changes).toEqual([]);

  for (const [card, reason] of [
    [tokens(null, metered()), 'needs a price by usage'],
    [tokens(0.1), 'needs a metered entitlement'],
    [tokens(0.1, included(5)), 'takes the place of free units'],
    [tokens(0.1, metered({ preserveOverageAtReset: true })), 'Choose one'],
  ]) {
    const { userErrors } = await apply({ plans: [plan('wrong', [{ ...card, billsOverageOnly: true }])] });
    expect(userErrors).toEqual([
      { field: `${CARD}.billsOverageOnly`.split('.'), message: expect.stringContaining(reason) },
    ]);
  }
});

test('the example catalog has no warning, and one in a file is shown with its line', async () => {
  const text = readFileSync('examples/catalog.yaml', 'utf8');
  expect(await apply(parseCatalogFile(text, 'catalog.yaml').document)).toMatchObject({
    warnings: [],
    userErrors: [],
  });

  const changed = text.replace('    name: Solo\n', '    name: Solo\n    selfService: true\n');
  const file = parseCatalogFile(changed, 'catalog.yaml');
  const line = changed.split('\n').indexOf('    selfService: true') + 1;
  expect(describeWarnings('catalog.yaml', file.locate((await apply(file.document)).warnings))).toMatch(
    new RegExp(
      `^catalog.yaml:${line}:5: warning: A provider sells the plan "solo".*\\n    at plans\\[0\\].selfService$`,
    ),
  );
});
