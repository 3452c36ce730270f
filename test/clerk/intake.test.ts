import { expect, test, vi } from 'vitest';
import { DatabaseError } from '../../platform/database/errors.js';
import { clerkEvent, clerkSession, clerkUser, company, offSpec } from '../support/clerk.js';
import { CLERK_SECRET, NOW, startServer, svixHeaders } from '../support/server.js';

const created = clerkEvent('user.created', clerkUser('user_1', NOW));
const OTHER_SECRET = `whsec_${Buffer.from('another secret, just as long').toString('base64')}`;
const REPLAY =
  'mutation ($id: ID!) { webhookDeliveryReplay(id: $id) { delivery { id } userErrors { code field } } }';

test('the signature is checked on the raw bytes, however they are spaced or escaped', async () => {
  const server = await startServer();
  const body = JSON.stringify(
    clerkEvent('user.created', clerkUser('user_1', NOW, { first_name: 'Zoë 🚀' })),
    null,
    '\t',
  ).replace('Z', '\\u005a');

  await server.deliver(`${body}\r\n`);

  expect(await server.query('{ user(id: "user_1") { firstName lastName } }')).toEqual({
    user: { firstName: 'Zoë 🚀', lastName: null },
  });
});

test('a bad or stale signature gets 401 as a problem document, and nothing is stored', async () => {
  const server = await startServer();
  const body = JSON.stringify(created);
  const attempts = [
    [body, {}],
    [body, svixHeaders(body, { secret: OTHER_SECRET })],
    [body.replace('user_1', 'user_2'), svixHeaders(body)],
    [body, { ...svixHeaders(body), 'svix-id': 'msg_other' }],
    [body, svixHeaders(body, { at: new Date(Date.now() - 310_000) })],
    [body, svixHeaders(body, { at: new Date(Date.now() + 310_000) })],
    [body, { ...svixHeaders(body), 'svix-timestamp': 'soon' }],
  ];

  for (const [sent, headers] of attempts) {
    const response = await server.post('/webhooks/clerk', sent, headers);
    expect(response.headers.get('content-type')).toContain('application/problem+json');
    expect(await response.json()).toMatchObject({ status: 401, title: 'Unauthorized' });
  }
  expect(await server.deliveries()).toEqual([]);
});

test('during a rotation either secret passes, and so does any one of several signatures', async () => {
  const server = await startServer({ CLERK_WEBHOOK_SECRET: `${OTHER_SECRET}, ${CLERK_SECRET}` });
  const body = JSON.stringify(created);
  const headers = svixHeaders(body);

  expect((await server.postClerk(created, { secret: OTHER_SECRET })).status).toBe(200);
  expect(
    (
      await server.post('/webhooks/clerk', body, {
        ...headers,
        'svix-signature': `v1,AAAA ${headers['svix-signature']}`,
      })
    ).status,
  ).toBe(200);
});

test('with no secret the route does not exist', async () => {
  const server = await startServer({ CLERK_WEBHOOK_SECRET: '' });

  expect((await server.postClerk(created)).status).toBe(404);
});

test('a repeated message is stored once, even when its copies race', async () => {
  const server = await startServer();

  const responses = await Promise.all(
    Array.from({ length: 20 }, () => server.postClerk(created, { id: 'msg_same' })),
  );
  const receipts = await Promise.all(responses.map((response) => response.json()));

  expect(responses.map(({ status }) => status)).toEqual(Array(20).fill(200));
  expect(receipts.filter(({ duplicate }) => !duplicate)).toHaveLength(1);
  expect(await server.deliveries()).toHaveLength(1);
});

test('ids that differ only in case or a trailing space are different objects', async () => {
  const server = await startServer();

  await server.deliver(
    ...['user_a', 'user_A', 'user_a '].map((id) => clerkEvent('user.created', clerkUser(id, NOW))),
  );

  expect(await server.query('{ users { totalCount } }')).toEqual({ users: { totalCount: 3 } });
});

test('a signed body that is not JSON gets 400, and one that is too large or deep names the limit', async () => {
  const server = await startServer({ TOLLGRAPH_MAX_WEBHOOK_BYTES: '2000' });
  const answerTo = async (body) => (await server.postClerk(body)).json();

  expect(await answerTo('{"type": ')).toMatchObject({
    status: 400,
    detail: expect.stringContaining('not valid JSON'),
  });
  expect(await answerTo('')).toMatchObject({ status: 400 });
  expect(await answerTo(JSON.stringify('x'.repeat(2000)))).toMatchObject({
    status: 413,
    limit: 'TOLLGRAPH_MAX_WEBHOOK_BYTES',
  });
  expect(await answerTo('['.repeat(65) + ']'.repeat(65))).toMatchObject({
    status: 400,
    limit: 'TOLLGRAPH_MAX_JSON_DEPTH',
  });
});

test('new fields and statuses pass, and a new event type is stored as IGNORED', async () => {
  const server = await startServer();

  await server.deliver(
    offSpec(
      clerkEvent(
        'session.created',
        clerkSession('sess_1', 'user_1', NOW, { status: 'hibernating', novelty: [1] }),
      ),
    ),
    clerkEvent('directoryGroup.created', { id: 'grp_1' }, NOW),
  );

  expect(await server.query('{ session(id: "sess_1") { status providerStatus } }')).toEqual({
    session: { status: 'UNKNOWN', providerStatus: 'hibernating' },
  });
  expect(await server.deliveries({ status: 'IGNORED' })).toMatchObject([
    { type: 'directoryGroup.created', error: null },
  ]);
});

test("a delivery that can't be applied gets 200, names its field, and holds up nothing", async () => {
  const server = await startServer();

  await server.deliver(
    offSpec(
      clerkEvent(
        'user.created',
        clerkUser('user_bad', NOW, { email_addresses: [{ id: 'idn_1', email_address: 7 }] }),
      ),
    ),
    clerkEvent('user.created', clerkUser('x'.repeat(300), NOW)),
    '[]',
    created,
  );

  expect((await server.deliveries({ status: 'FAILED' })).map(({ error }) => error.split(':')[0])).toEqual([
    'type',
    'data.id',
    'data.email_addresses[0].email_address',
  ]);
  expect(await server.deliveries({ status: 'APPLIED' })).toHaveLength(1);
});

test('a delivery on which a subgraph fails is set aside alone, and a replay applies it', async () => {
  const server = await startServer();
  const { events } = server.runtimeOf('identity');
  const append = events.append.bind(events);
  const fault = vi.spyOn(events, 'append').mockImplementation((tx, event) => {
    if (event.refs.userId === 'user_2') throw new Error('a bug');
    append(tx, event);
  });

  await Promise.all(
    [1, 2, 3].map((number) => server.postClerk(clerkEvent('user.created', clerkUser(`user_${number}`, NOW)))),
  );
  await server.settle();
  const [failed] = await server.deliveries({ status: 'FAILED' });
  expect(failed).toMatchObject({ error: 'identity: a bug', payload: { data: { id: 'user_2' } } });
  expect(await server.query('{ users { totalCount } }')).toEqual({ users: { totalCount: 2 } });

  fault.mockRestore();
  await server.mutate(REPLAY, { id: failed.id });
  await server.settle();

  expect(await server.query('{ users { totalCount } }')).toEqual({ users: { totalCount: 3 } });
  expect(await server.deliveries({ status: 'APPLIED' })).toHaveLength(3);
  expect((await server.query(REPLAY, { id: '999' })).webhookDeliveryReplay.userErrors).toEqual([
    { code: 'NOT_FOUND', field: ['id'] },
  ]);
});

test('a passing database error gets 503 at intake, and leaves a stored delivery PENDING until it passes', async () => {
  const server = await startServer();
  const outage = () => {
    throw new DatabaseError(Object.assign(new Error('disk I/O error'), { code: 'SQLITE_IOERR' }));
  };
  vi.spyOn(server.runtime.inbox, 'add').mockImplementationOnce(outage);
  const applying = vi.spyOn(server.runtimeOf('identity').events, 'append').mockImplementation(outage);

  const refused = await server.postClerk(created, { id: 'msg_1' });
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
  expect(await (await server.postClerk(created, { id: 'msg_1' })).json()).toMatchObject({ duplicate: false });
  await expect.poll(() => applying.mock.calls.length).toBeGreaterThan(1);
  expect(await server.deliveries({ status: 'PENDING' })).toHaveLength(1);

  applying.mockRestore();
  await server.settle();
  expect(await server.deliveries()).toMatchObject([{ status: 'APPLIED' }]);
});

test('what was acknowledged is applied after a restart', async () => {
  const server = await startServer();

  await Promise.all(company('acme').history.map((payload) => server.postClerk(payload)));
  await server.restart();
  await server.settle();

  expect(await server.query('{ users { totalCount } invoices { totalCount } }')).toEqual({
    users: { totalCount: 2 },
    invoices: { totalCount: 1 },
  });
});
