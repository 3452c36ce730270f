import { expect, onTestFinished, test, vi } from 'vitest';
import { subgraphs } from '../../cli/subgraphs.js';
import { Checkpoint } from '../../platform/runtime/checkpoint.js';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { gather } from '../../platform/subgraph/module.js';
import { mirroredObjects } from '../../platform/work/mirror/tables.js';
import { clerkEvent, clerkUser, company, EARLIER } from '../support/clerk.js';
import { changeByHand } from '../support/databases.js';
import { NOW, startServer } from '../support/server.js';

const REPLAY = 'mutation ($id: ID!) { webhookDeliveryReplay(id: $id) { userErrors { code } } }';
const REBUILD = 'mutation { mirrorRebuild { cursor progress { failures } userErrors { code } } }';

const ban = clerkEvent('user.updated', clerkUser('user_1', NOW, { banned: true }));
const acme = company('acme');
/** Billing takes the subscription from it, and the catalog its plan. */
const purchase = clerkEvent('subscription.created', acme.subscription);

/** Makes a subgraph fail on every delivery, until the function that this gives is called. */
function breakSubgraph(name) {
  const [projector] = gather(subgraphs.find((subgraph) => subgraph.name === name).modules, 'projectors');
  const { prepare } = projector;
  const mend = () => void (projector.prepare = prepare);
  projector.prepare = () => Promise.reject(new Error('It is broken.'));
  onTestFinished(mend);
  return mend;
}

/** Keeps a subgraph from even reading the inbox, until the function that this gives is called. */
async function holdBack(server, name) {
  const [released, waiting] = [signal(), signal()];
  const { position } = Checkpoint.prototype;
  const spy = vi.spyOn(Checkpoint.prototype, 'position').mockImplementation(async function () {
    if (this.stream === 'deliveries' && this.consumer === name) {
      waiting.give();
      await released.given;
    }
    return position.call(this);
  });
  const release = () => {
    spy.mockRestore();
    released.give();
  };
  onTestFinished(release);
  server.runtimeOf(name).wakeups.notify('deliveries');
  await waiting.given;
  return release;
}

function signal() {
  let give;
  return { given: new Promise((resolve) => (give = resolve)), give };
}

async function deliverInOrder(server, payload, [first, second]) {
  const release = await holdBack(server, second);
  await server.postClerk(payload);
  const checkpoint = new Checkpoint(server.runtime.database, 'deliveries', first);
  await expect.poll(() => checkpoint.position()).toBe(await server.runtime.inbox.head());
  release();
  await server.settle();
}

const userOf = async (server) => (await server.query('{ user(id: "user_1") { isBanned } }')).user;

async function purchaseIn(server) {
  const { customers, plans } = await server.query(
    '{ customers { nodes { subscriptions { totalCount } } } plans { totalCount } }',
  );
  return { billing: customers.nodes[0]?.subscriptions.totalCount ?? 0, catalog: plans.totalCount };
}

test.for([
  ['billing', 'identity'],
  ['identity', 'billing'],
])('a fault in billing does not drop a ban, with %s before %s', async (order) => {
  const server = await startServer();
  breakSubgraph('billing');

  await deliverInOrder(server, ban, order);

  expect(await userOf(server)).toMatchObject({ isBanned: true });
  expect(await server.deliveries()).toMatchObject([{ status: 'FAILED', error: 'billing: It is broken.' }]);
});

test.for([
  ['billing', 'catalog'],
  ['catalog', 'billing'],
])('two failures both show, and each replay finishes what it can, with %s before %s', async (order) => {
  const server = await startServer();
  const [mendBilling, mendCatalog] = [breakSubgraph('billing'), breakSubgraph('catalog')];
  await deliverInOrder(server, purchase, order);
  const [{ id, error }] = await server.deliveries({ status: 'FAILED' });
  expect(error.split('\n')).toEqual(order.map((name) => `${name}: It is broken.`));

  mendCatalog();
  await server.mutate(REPLAY, { id });
  await server.settle();
  expect(await purchaseIn(server)).toEqual({ billing: 0, catalog: 1 });
  expect(await server.deliveries()).toMatchObject([{ status: 'FAILED', error: 'billing: It is broken.' }]);

  mendBilling();
  await server.mutate(REPLAY, { id });
  await server.settle();
  expect(await purchaseIn(server)).toEqual({ billing: 1, catalog: 1 });
  expect(await server.deliveries()).toMatchObject([{ status: 'APPLIED', error: null }]);
});

test('a broken subgraph does not fail a delivery that it has no reason to take', async () => {
  const server = await startServer();
  breakSubgraph('billing');

  await server.deliver(clerkEvent('comet.sighted', { id: 'comet_1' }, NOW));

  expect(await server.deliveries()).toMatchObject([{ status: 'IGNORED', error: null }]);
});

test('a failure as 0.1.0 stored it holds up no subgraph that has yet to reach it', async () => {
  const server = await startServer();
  const release = await holdBack(server, 'identity');
  await server.postClerk(ban);
  await server.runtime.database.write((tx) =>
    tx.update(deliveries, { id: 1 }, { outcome: 'FAILED', error: 'billing: Data too long' }),
  );

  release();
  await server.settle();

  expect(await userOf(server)).toMatchObject({ isBanned: true });
});

test('a rebuild remakes what rests only on a delivery that another subgraph fails on', async () => {
  const server = await startServer();
  breakSubgraph('billing');
  await server.deliver(ban);
  await changeByHand(server, 'DELETE FROM users');

  expect(await server.mutate(REBUILD)).toMatchObject({ cursor: null, progress: { failures: [] } });
  await server.settle();

  expect(await userOf(server)).toMatchObject({ isBanned: true });
  expect(await server.deliveries()).toMatchObject([{ status: 'FAILED', error: 'billing: It is broken.' }]);
});

test('an erasure reaches what a failed delivery left in other subgraphs, and gives it a fresh try', async () => {
  const server = await startServer();
  const mend = breakSubgraph('billing');
  await server.deliver(clerkEvent('organizationMembership.created', acme.memberships.admin));
  mend();

  await server.deliver(clerkEvent('user.deleted', { id: acme.admin.id, deleted: true }, EARLIER + 1));

  const copies = await server.runtime.database.read.find(mirroredObjects, {});
  expect(JSON.stringify(copies)).not.toContain('Admin');
  expect(await server.deliveries()).toMatchObject([
    { status: 'APPLIED' },
    { status: 'APPLIED', error: null },
  ]);
});
