import { afterAll, beforeAll, expect, test } from 'vitest';
import { declareCustomer } from '../../subgraphs/billing/customers/save.js';
import { applyCatalog } from '../catalog/support.js';
import { startSharedServer } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startSharedServer();
  await applyCatalog(server, { features: [{ key: 'sso', name: 'Single sign-on' }] });
});
afterAll(() => server.stop());

const errorsOf = async (call, key) =>
  (await server.query(`mutation ($key: String!) { result: ${call} { userErrors { code field } } }`, { key }))
    .result.userErrors;

const CALLS = [
  ['customerUpsert(input: { key: $key })', 'input.key'],
  ['entitlementCreate(input: { customerKey: $key, featureKey: "sso", type: BOOLEAN })', 'input.customerKey'],
  ['providerAccountLink(input: { id: "stripe:cus_1", customerKey: $key })', 'input.customerKey'],
  ['portalTokenCreate(customerKey: $key)', 'customerKey'],
  ['apiKeyCreate(input: { customerKey: $key })', 'input.customerKey'],
  [
    'apiKeysImport(input: { keys: [{ secret: "an-imported-key-0123", customerKey: $key }] })',
    'input.keys.0.customerKey',
  ],
];

test.each([
  ...CALLS,
  ['customerUpsert(input: { key: "acme", subjectKeys: [$key] })', 'input.subjectKeys'],
  ['subscriptionCreate(input: { customerKey: $key, planKey: "pro" })', 'input.customerKey'],
])('%s refuses the keys that usage would refuse as a subject', async (call, field) => {
  for (const key of ['', 'acme\n', 'ac\u0000me', 'acme\ud800', 'k'.repeat(192)])
    expect(await errorsOf(call, key), JSON.stringify(key)).toEqual([
      { code: 'INVALID', field: field.split('.') },
    ]);
});

test('a customer that was stored with a control character in its key stays usable', async () => {
  const key = 'old\tco';
  const billing = server.runtimeOf('billing');
  await billing.database.write((tx) => declareCustomer(billing, tx, key));

  for (const [call] of CALLS) expect(await errorsOf(call, key), call).toEqual([]);
});
