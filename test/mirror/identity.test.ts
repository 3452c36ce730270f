import { expect, test } from 'vitest';
import { customerOf, fee, plan, startShop } from '../subscriptions/support.js';
import { clerkEvent, company } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { NOW, startServer } from '../support/server.js';

const acme = company('acme');
const ada = { ...acme.admin, first_name: 'Ada', last_name: 'Quillfeather' };

const upsert = (server, input) =>
  server.mutate(
    'mutation ($input: CustomerUpsertInput!) { customerUpsert(input: $input) { customer { name email } userErrors { message } } }',
    { input },
  );
const search = async (server, words) =>
  (
    await server.query('query ($words: String) { customers(search: $words) { nodes { key name email } } }', {
      words,
    })
  ).customers.nodes;

test("a customer with no name or email takes its user's, from its first write until the user is erased", async () => {
  const server = await startServer();
  const email = `${ada.id}@example.com`;
  await server.deliver(clerkEvent('user.created', ada));
  expect(await search(server, '')).toEqual([]);

  expect((await upsert(server, { key: ada.id })).customer).toEqual({ name: 'Ada Quillfeather', email });

  await server.deliver(clerkEvent('user.updated', { ...ada, first_name: 'Adeline', updated_at: NOW }));
  expect(await search(server, 'adeline')).toEqual([{ key: ada.id, name: 'Adeline Quillfeather', email }]);
  expect((await upsert(server, { key: ada.id, name: 'Her Firm' })).customer).toEqual({
    name: 'Her Firm',
    email,
  });

  await server.deliver(clerkEvent('user.deleted', { id: ada.id }, NOW + 1));
  expect(await search(server, '')).toEqual([{ key: ada.id, name: null, email: null }]);
  expect(await everythingStored(server)).not.toMatch(/quillfeather|user_admin_acme@/i);
});

test("a customer that came first gets its organization's name when that arrives, and its invoice has it", async () => {
  const server = await startShop([plan('pro', [fee(30)])]);
  await upsert(server, { key: 'org_acme' });

  await server.deliver(clerkEvent('organization.created', acme.organization));

  expect(await search(server, 'inc')).toEqual([{ key: 'org_acme', name: 'acme Inc', email: null }]);
  await customerOf(server, 'org_acme').subscribe('pro');
  await server.settle();
  expect(await server.query('{ invoices(last: 1) { nodes { billedTo { name } } } }')).toEqual({
    invoices: { nodes: [{ billedTo: { name: 'acme Inc' } }] },
  });
});
