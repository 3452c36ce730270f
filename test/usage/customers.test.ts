import { afterAll, beforeAll, expect, test } from 'vitest';
import { clerkEvent, company } from '../support/clerk.js';
import { stripeEvent } from '../stripe/payloads.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { completion, meter, UPSERT, usageOf } from './support.js';

const PROFILE = {
  name: 'Acme GmbH',
  email: 'billing@example.com',
  currency: 'eur',
  address: { line1: 'Hauptstraße 1', city: 'Köln', country: 'de' },
  taxId: { value: 'DE123456789', type: 'eu_vat' },
  description: 'Pays late',
  metadata: { tier: 'gold' },
};

let server;

const upsert = (input) => server.mutate(UPSERT, { input });
const problemsOf = async (input) =>
  (await server.query(UPSERT, { input })).customerUpsert.userErrors.map(
    ({ code, field }) => `${code} ${field.slice(1).join('.')}`,
  );
const read = async (key, token) => {
  const fields =
    'name email currency address { city country } taxId { value } description metadata subjectKeys';
  return (await server.query(`{ customer(key: "${key}") { ${fields} } }`, {}, token)).customer;
};

beforeAll(async () => {
  server = await startSharedServer(WEBHOOK_SECRETS);
  await server.deliver(...company('acme').identity, ...company('gone').identity);
  await meter(server);
});

afterAll(() => server.stop());

test('each caller sees their part of the profile', async () => {
  await upsert({ key: 'org_acme', ...PROFILE, subjectKeys: ['p1', 'p1'] });
  const readAs = async (user, role) =>
    read('org_acme', await server.token(user, { organizationId: 'org_acme', role }));
  const forMembers = { name: 'Acme GmbH', currency: 'EUR' };
  const forAdmins = {
    email: PROFILE.email,
    address: { city: 'Köln', country: 'DE' },
    taxId: { value: 'DE123456789' },
  };
  const forBackends = { description: 'Pays late', metadata: { tier: 'gold' }, subjectKeys: ['p1'] };
  const hidden = (fields) => Object.fromEntries(Object.keys(fields).map((name) => [name, null]));

  expect(await read('org_acme')).toEqual({ ...forMembers, ...forAdmins, ...forBackends });
  expect(await readAs('user_admin_acme', 'admin')).toEqual({
    ...forMembers,
    ...forAdmins,
    ...hidden(forBackends),
  });
  expect(await readAs('user_member_acme')).toEqual({
    ...forMembers,
    ...hidden({ ...forAdmins, ...forBackends }),
  });
});

test('a field that is left out stays, null clears it, and a repeat emits nothing', async () => {
  await upsert({ key: 'partial', ...PROFILE, subjectKeys: ['p2'] });
  await upsert({ key: 'partial', ...PROFILE, subjectKeys: ['p2'] });
  await upsert({ key: 'partial', address: null });

  expect(await read('partial')).toMatchObject({ name: 'Acme GmbH', address: null, subjectKeys: ['p2'] });
  const events = await server.runtime.events.read({ ownerKey: 'partial' }, 10);
  expect(events.map(({ type }) => type)).toEqual(['customer.created', 'customer.updated']);
});

test("what the profile leaves out comes from a provider's account", async () => {
  const object = {
    id: 'cus_1',
    object: 'customer',
    created: NOW / 1000,
    name: 'Their name',
    address: { city: 'Lyon', country: 'FR' },
    tax_ids: { data: [{ type: 'eu_vat', value: 'FR123' }] },
    metadata: { customer_key: 'mirrored' },
  };
  await upsert({ key: 'mirrored', name: 'Our name' });
  await deliverFrom(server, 'stripe', stripeEvent('customer.created', object, NOW / 1000));

  expect(await read('mirrored')).toMatchObject({
    name: 'Our name',
    address: { city: 'Lyon', country: 'FR' },
    taxId: { value: 'FR123' },
  });
});

test('every problem of a profile is reported at once', async () => {
  const problems = await problemsOf({
    key: '',
    email: 'nobody',
    currency: 'EURO',
    address: { country: 'UK' },
    taxId: { value: '' },
    subjectKeys: [''],
    metadata: { nested: {} },
  });

  expect(problems).toEqual(
    ['key', 'subjectKeys', 'email', 'currency', 'metadata', 'address.country', 'taxId.value'].map(
      (field) => `INVALID ${field}`,
    ),
  );
});

test('a subject belongs to one customer, also when several ask at once', async () => {
  const outcomes = await Promise.all(
    ['a', 'b', 'c', 'd'].map((key) => problemsOf({ key, subjectKeys: [`own_${key}`, 'wanted'] })),
  );

  expect(outcomes.flat()).toEqual(Array(3).fill('CONFLICT subjectKeys.1'));
  expect(await problemsOf({ key: 'wanted' })).toEqual(['CONFLICT key']);
  await upsert({ key: 'taken' });
  expect(await problemsOf({ key: 'e', subjectKeys: ['e', 'taken'] })).toEqual(['CONFLICT subjectKeys.1']);
  expect(await read('e')).toBeNull();
});

test('past usage comes and goes with its subject key', async () => {
  await sendUsage(server, completion('first', 1), completion('device', 20));
  await upsert({ key: 'first', subjectKeys: ['first', 'device'] });
  expect(await usageOf(server, 'first')).toBe('21');

  await upsert({ key: 'first', subjectKeys: null });
  await upsert({ key: 'second', subjectKeys: ['device'] });
  expect([await usageOf(server, 'first'), await usageOf(server, 'second')]).toEqual(['1', '20']);
  const { usageEvents } = await server.query(
    '{ usageEvents(customerKey: "second") { nodes { subject customer { key } } } }',
  );
  expect(usageEvents.nodes).toEqual([{ subject: 'device', customer: { key: 'second' } }]);
});

test("deleting a user erases their customer's personal data for good", async () => {
  const key = 'user_member_gone';
  await upsert({ key, ...PROFILE, name: 'Zelda Vanishing', subjectKeys: ['laptop'] });
  await server.deliver(clerkEvent('user.deleted', { id: key, object: 'user', deleted: true }, NOW));

  expect(await read(key)).toEqual({
    name: null,
    email: null,
    address: null,
    taxId: null,
    description: null,
    metadata: {},
    currency: 'EUR',
    subjectKeys: ['laptop'],
  });
  expect((await server.query('{ customers(search: "zelda") { totalCount } }')).customers.totalCount).toBe(0);
  expect(await problemsOf({ key, name: 'Zelda' })).toEqual(['CONFLICT key']);
});

test('the currency is fixed while a native subscription runs', async () => {
  const fee = { key: 'fee', name: 'Fee', billingCadence: 'P1M', price: { type: 'flat', amount: '5' } };
  const phases = [{ key: 'default', name: 'Default', rateCards: [fee] }];
  await meter(server, {
    plans: [{ key: 'basic', name: 'Basic', currency: 'USD', billingCadence: 'P1M', phases }],
  });
  await server.mutate(
    'mutation { subscriptionCreate(input: { customerKey: "payer", planKey: "basic" }) { userErrors { code } } }',
  );

  expect(await problemsOf({ key: 'payer', currency: 'EUR' })).toEqual(['CONFLICT currency']);
  expect(await problemsOf({ key: 'payer', currency: 'usd' })).toEqual([]);
});
