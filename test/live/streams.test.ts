import { describe, expect, test, vi } from 'vitest';
import { streamHub } from '../../gateway/streams/hub.js';
import { DatabaseError } from '../../platform/database/errors.js';
import { events as eventTable } from '../../platform/runtime/events/tables.js';
import { clerkEvent, clerkMembership, clerkUser, company } from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';
import { BillingStateDocument, JoinedBillingEventsDocument } from './operations.generated.js';

const acme = company('acme');
const other = company('other');
const seats = (quantity, of = acme) => of.itemEvent('updated', NOW + quantity, { seats: { quantity } });
const rename = (index) => clerkEvent('user.updated', clerkUser(`user_${index}`, NOW));
const TYPES =
  'subscription ($after: String) { billingEvents(after: $after) { cursor type customer { key } } }';
const IDENTITY =
  'subscription ($after: String) { identityEvents(after: $after) { cursor type user { id } } }';

async function serverWithAcme(settings) {
  const server = await startServer(settings);
  await server.deliver(...acme.history);
  return server;
}

describe('billingState', () => {
  test('sends the customer at once, and fresh data after each change', async () => {
    const server = await serverWithAcme();
    const state = await server
      .socket(await server.token(acme.member.id, { organizationId: 'org_acme' }))
      .subscribe(BillingStateDocument);
    await state.take(1);

    await server.deliver(seats(2));
    await state.take(2);
    await server.deliver(seats(3));

    expect(
      (await state.take(3)).map(({ key, subscriptions }) => [key, subscriptions.nodes[0].items[0].quantity]),
    ).toEqual([
      ['org_acme', null],
      ['org_acme', '2'],
      ['org_acme', '3'],
    ]);
  });

  test('is the caller with no active organization, even before they have bought anything', async () => {
    const server = await startServer();

    const state = await server.socket(await server.token('user_new')).subscribe(BillingStateDocument);

    expect(await state.take(1)).toEqual([{ key: 'user_new', subscriptions: { nodes: [] } }]);
  });

  test('is null for a stranger, and follows their membership as it comes and goes', async () => {
    const server = await serverWithAcme();
    const membership = clerkMembership(acme.organization, other.member, 'org:member', NOW);
    const state = await server
      .socket(await server.token(other.member.id))
      .subscribe(BillingStateDocument, { customerKey: 'org_acme' });
    await state.take(1);

    await server.deliver(seats(2));
    await server.deliver(clerkEvent('organizationMembership.created', membership));
    await state.take(2);
    await server.deliver(clerkEvent('organizationMembership.deleted', membership));

    expect((await state.take(3)).map((customer) => customer?.key ?? null)).toEqual([null, 'org_acme', null]);
  });

  test('needs a customerKey from a backend', async () => {
    const server = await startServer();

    const state = await server.socket().subscribe(BillingStateDocument);

    await expect.poll(() => state.errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
  });
});

describe('event streams', () => {
  test('show each caller only their own events, and invoices only to admins', async () => {
    const server = await startServer();
    await server.deliver(...acme.identity, ...other.identity);
    const watch = async (userId) => server.socket(await server.token(userId)).subscribe(TYPES);
    const [admin, member] = [await watch(acme.admin.id), await watch(acme.member.id)];
    const nosy = await server
      .socket(await server.token(acme.admin.id))
      .subscribe('subscription { billingEvents(customerKey: "org_other") { type } }');

    await server.deliver(...other.billing, ...acme.billing, seats(2));

    const typesOf = (seen) => seen.map(({ type, customer }) => `${customer.key} ${type}`);
    expect(typesOf(await member.take(2))).toEqual([
      'org_acme subscription.created',
      'org_acme subscription.updated',
    ]);
    expect(typesOf(await admin.take(6))).toEqual(
      [
        'subscription.created',
        'payment.created',
        'payment.succeeded',
        'invoice.created',
        'invoice.paid',
        'subscription.updated',
      ].map((type) => `org_acme ${type}`),
    );
    expect(nosy.values).toEqual([]);
  });

  test('resolve one event for each socket under its own rights, though they share their query', async () => {
    const server = await serverWithAcme();
    const query =
      'subscription { billingEvents { customer { invoices { totalCount } organization { privateMetadata } } } }';
    const backend = await server.socket().subscribe(query);
    const member = await server.socket(await server.token(acme.member.id)).subscribe(query);

    await server.deliver(seats(2));

    expect(await backend.take(1)).toEqual([
      {
        customer: {
          invoices: { totalCount: 1 },
          organization: { privateMetadata: { note: 'for backends' } },
        },
      },
    ]);
    expect(await member.take(1)).toEqual([
      { customer: { invoices: null, organization: { privateMetadata: null } } },
    ]);
  });

  test('resume after a cursor with what was missed, across a restart, and then go on live', async () => {
    const server = await serverWithAcme();
    const token = await server.token(acme.member.id);
    const before = await server.socket(token).subscribe(TYPES);
    await server.deliver(seats(2));
    const [{ cursor }] = await before.take(1);
    before.stop();
    await server.deliver(seats(3), ...other.history, seats(4));
    await server.restart();

    const after = await server.socket(token).subscribe(TYPES, { after: cursor });
    await after.take(2);
    await server.deliver(seats(5));

    const logged = await server.runtime.events.read(
      { position: { gt: Number(cursor) }, type: 'subscription.updated' },
      10,
    );
    expect((await after.take(3)).map((event) => Number(event.cursor))).toEqual(
      logged.map(({ position }) => position),
    );
  });

  test('deliver a burst far beyond their queue once and in order, live and resumed', async () => {
    const server = await startServer();
    const live = await server.socket().subscribe(IDENTITY);

    await server.runtime.database.write((tx) => {
      for (let index = 0; index < 1500; index++)
        server.runtime.events.append(tx, {
          topic: 'identity',
          type: 'role.updated',
          audience: 'backends',
          refs: {},
        });
    });
    const resumed = await server.socket().subscribe(IDENTITY, { after: '0' });
    await server.deliver(rename(1));

    const cursors = Array.from({ length: 1501 }, (_, index) => String(index + 1));
    expect((await live.take(1501)).map(({ cursor }) => cursor)).toEqual(cursors);
    expect((await resumed.take(1501)).map(({ cursor }) => cursor)).toEqual(cursors);
  });

  test('refuse a cursor that has expired or never was', async () => {
    const server = await serverWithAcme();
    await server.runtime.database.write((tx) => tx.delete(eventTable, { position: { lte: 3 } }));
    const codeFor = async (after) => {
      const { errors } = await server.socket().subscribe(IDENTITY, { after });
      await expect.poll(() => errors.length).toBe(1);
      return errors[0].extensions.code;
    };

    expect([await codeFor('2'), await codeFor('99999'), await codeFor('soon')]).toEqual([
      'CURSOR_EXPIRED',
      'BAD_USER_INPUT',
      'BAD_USER_INPUT',
    ]);
    expect(await (await server.socket().subscribe(IDENTITY, { after: '3' })).take(1)).toMatchObject([
      { cursor: '4' },
    ]);
  });

  test('stop for a removed member, who is told of the removal and keeps their socket', async () => {
    const server = await serverWithAcme();
    const socket = server.socket(await server.token(acme.member.id, { organizationId: 'org_acme' }));
    const [billing, identity] = [await socket.subscribe(TYPES), await socket.subscribe(IDENTITY)];

    await server.deliver(clerkEvent('organizationMembership.deleted', acme.memberships.member, NOW));
    await server.deliver(
      seats(2),
      clerkEvent('user.updated', { ...acme.member, last_name: 'Renamed', updated_at: NOW }),
    );

    expect((await identity.take(2)).map(({ type }) => type)).toEqual(['membership.deleted', 'user.updated']);
    expect([billing.values, socket.closes]).toEqual([[], []]);
  });

  test('show a mirrored plan to backends and not to the public', async () => {
    const server = await startServer();
    const query = 'subscription { catalogEvents { type plan { key } } }';
    const [backend, anonymous] = [
      await server.socket().subscribe(query),
      await server.socket(null).subscribe(query),
    ];

    await server.deliver(...acme.billing);

    expect(await backend.take(1)).toEqual([{ type: 'plan.created', plan: { key: 'pro' } }]);
    expect([anonymous.values, anonymous.errors]).toEqual([[], []]);
  });

  test('leave no listener behind when a client leaves a quiet stream, and spare the client beside it', async () => {
    const server = await serverWithAcme();
    const { listeners } = server.runtime.use(streamHub);
    const token = await server.token(acme.member.id);
    const [first, second] = [server.socket(token), server.socket(token)];
    const leaving = await first.subscribe(TYPES);
    const staying = await second.subscribe(TYPES);
    await second.subscribe(BillingStateDocument);

    leaving.stop();
    await server.deliver(seats(2));
    expect(await staying.take(1)).toHaveLength(1);
    second.raw().terminate();

    await expect.poll(() => listeners.keyCount).toBe(0);
  });

  test('hold nothing for the events that they filter out', async () => {
    const server = await startServer();
    const add = vi.spyOn(server.runtime.use(streamHub).listeners, 'add');
    const filtered = await server
      .socket()
      .subscribe('subscription { identityEvents(types: ["user.deleted"]) { type } }');
    const all = await server.socket().subscribe(IDENTITY);

    await server.deliver(
      ...Array.from({ length: 20 }, (_, index) => rename(index)),
      clerkEvent('user.deleted', { id: 'user_1' }, NOW),
    );

    await all.take(21);
    expect(await filtered.take(1)).toEqual([{ type: 'user.deleted' }]);
    expect(add).toHaveBeenCalledTimes(2);
  });
});

describe('a push waits for the other subgraphs', () => {
  function stallCatalog(server) {
    const { events } = server.runtimeOf('catalog');
    const append = events.append.bind(events);
    return vi.spyOn(events, 'append').mockImplementation((tx, event) => {
      if (event.topic === 'catalog')
        throw new DatabaseError(Object.assign(new Error('away'), { code: 'ECONNREFUSED' }));
      append(tx, event);
    });
  }

  test('so that its selection sees all of the delivery', async () => {
    const server = await startServer();
    const stream = await server.socket().subscribe(JoinedBillingEventsDocument);
    const stall = stallCatalog(server);

    await server.postClerk(acme.billing[0]);
    await vi.waitFor(
      async () =>
        expect(await server.runtime.events.read({ type: 'subscription.created' }, 1)).toHaveLength(1),
      { interval: 1, timeout: 15_000 },
    );
    stall.mockRestore();

    expect(await stream.take(1)).toMatchObject([{ subscription: { plan: { name: 'Pro' } } }]);
  });

  test('but not for one that stays down', async () => {
    const server = await startServer();
    const stream = await server.socket().subscribe(JoinedBillingEventsDocument);
    stallCatalog(server);

    await server.postClerk(acme.billing[0]);

    expect(await stream.take(1)).toMatchObject([{ subscription: { status: 'ACTIVE', plan: null } }]);
    expect(await server.deliveries()).toMatchObject([{ status: 'PENDING' }]);
  });
});
