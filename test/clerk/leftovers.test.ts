import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { timers } from '../../platform/work/tables.js';
import { declareCustomer } from '../../subgraphs/billing/customers/save.js';
import { erasedCustomers } from '../../subgraphs/billing/customers/tables.js';
import { channels } from '../../subgraphs/billing/notifications/channels/tables.js';
import { act, item, payer, readInvoice } from '../invoicing/support.js';
import { byId, ON_LOOPBACK, startChannel, UPDATE_CHANNEL } from '../notifications/support.js';
import { clerkEvent, clerkUser, EARLIER } from '../support/clerk.js';
import { onServer } from '../support/databases.js';
import { NOW, startServer } from '../support/server.js';

const pathOf = (server) => server.environment.DATABASE_URL.slice('sqlite:'.length);

function filesHolding(server, text) {
  if (onServer) return [];
  const folder = dirname(pathOf(server));
  return readdirSync(folder).filter((name) => readFileSync(join(folder, name)).includes(text));
}

const deletionOf = (id) => clerkEvent('user.deleted', { id, deleted: true }, NOW);

test("a deleted user's drafts lose their details and keep their amounts, and issued invoices stay", async () => {
  const server = await startServer();
  const profile = {
    workflow: { autoAdvance: false, taxEnabled: true },
    taxRates: [{ name: 'VAT', percent: '19', country: 'DE' }],
  };
  const details = { name: 'Ida Gone', email: 'ida@example.com', address: { city: 'Ulm', country: 'DE' } };
  const ida = await payer(server, profile, { key: 'user_ida', ...details });
  const earlier = await payer(server, profile, { key: 'user_earlier', ...details });
  const issued = await act(server, 'invoiceApprove', await ida.bill(item(50)));
  const drafts = [await ida.bill(item(100)), await earlier.bill(item(100))];
  const read = (invoice) =>
    readInvoice(server, invoice, 'state total { amount } billedTo { name email address { city } }');
  const erased = {
    state: 'MANUAL_APPROVAL_NEEDED',
    total: '119.00',
    billedTo: { name: null, email: null, address: null },
  };

  await server.deliver(deletionOf('user_ida'));
  expect(await read(drafts[0])).toEqual(erased);
  expect((await read(issued)).billedTo.name).toBe('Ida Gone');

  // This is as far as version 0.1.0 went.
  const billing = server.runtimeOf('billing');
  await billing.database.write(async (tx) => {
    await declareCustomer(billing, tx, 'user_earlier');
    tx.save(erasedCustomers, { key: 'user_earlier' });
    await declareCustomer(billing, tx, 'user_earlier');
  });
  await server.restart();
  expect(await read(drafts[1])).toEqual(erased);
});

test.skipIf(onServer)(
  "a deleted user's name leaves SQLite's files, once a reader of its log has gone",
  async () => {
    const server = await startServer();
    await server.deliver(
      clerkEvent('user.created', clerkUser('user_ida', EARLIER, { last_name: 'Vanishing' })),
    );
    expect(filesHolding(server, 'Vanishing')).not.toEqual([]);
    const backup = new Sqlite(pathOf(server), { readonly: true });
    backup.exec('BEGIN; SELECT * FROM timers');

    await server.deliver(deletionOf('user_ida'));
    const purge = async () =>
      (await server.runtime.database.read.findOne(timers, { kind: 'log-purge' }))?.dueAt;
    const first = await purge();
    await expect.poll(purge).toBeGreaterThan(first);
    backup.close();
    await expect.poll(purge).toBeUndefined();

    expect(filesHolding(server, 'Vanishing')).toEqual([]);
  },
);

test("a key encrypts channels' secrets and headers, and can be changed, lost and found", async () => {
  const [first, second] = ['first', 'second'].map((name) => `${name}-key-0123456789abcdefghijklmnopqrstuv`);
  const server = await startServer(ON_LOOPBACK);
  const older = await startChannel(server, { headers: { 'X-Token': 'the-older-token' } });
  await server.restart({ TOLLGRAPH_ENCRYPTION_KEY: first });
  const newer = await startChannel(server, { headers: { 'X-Token': 'the-newer-token' } });
  await server.mutate(UPDATE_CHANNEL, { input: { id: newer.id, name: 'renamed' } });
  const rolled = await server.mutate(byId('notificationChannelSecretRoll', 'signingSecret'), {
    id: newer.id,
  });

  const stored = JSON.stringify(await server.runtime.database.read.find(channels, {}));
  expect(stored).not.toMatch(/whsec_|er-token/);
  await expect.poll(() => filesHolding(server, 'the-older-token')).toEqual([]);

  await server.restart({ TOLLGRAPH_ENCRYPTION_KEY: `${second},${first}` });
  await server.restart({ TOLLGRAPH_ENCRYPTION_KEY: first });
  expect(server.logs.filter(({ msg }) => msg.includes('TOLLGRAPH_ENCRYPTION_KEY'))).toHaveLength(2);
  expect(await server.query(UPDATE_CHANNEL, { input: { id: older.id, name: 'other' } })).toEqual({
    notificationChannelUpdate: { userErrors: [{ code: 'NOT_CONFIGURED', field: null }] },
  });
  await older.ping();

  await server.restart({ TOLLGRAPH_ENCRYPTION_KEY: second });
  await newer.ping();
  await Promise.all([older.take(1), newer.take(1)]);
  const [{ body, headers }] = newer.requests;
  expect(new Webhook(rolled.signingSecret).verify(body, headers)).toMatchObject({
    type: 'notification.tested',
  });
  expect([older.requests[0].headers['x-token'], headers['x-token']]).toEqual([
    'the-older-token',
    'the-newer-token',
  ]);
  expect(await server.query(`{ notificationChannel(id: "${older.id}") { headerNames } }`)).toEqual({
    notificationChannel: { headerNames: ['X-Token'] },
  });
});
