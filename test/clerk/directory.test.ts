import { expect, test, vi } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import {
  clerkActivity,
  clerkEvent,
  clerkObject,
  clerkSession,
  clerkUser,
  clerkVerification,
  company,
} from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';

test('a user has their phones, accounts, second factors, lock and three kinds of metadata', async () => {
  const server = await startServer();
  await server.deliver(
    clerkEvent(
      'user.created',
      clerkUser('user_1', NOW, {
        primary_phone_number_id: 'idn_p',
        phone_numbers: [
          clerkObject('phone_number', 'idn_p', NOW, {
            phone_number: '+15550100',
            reserved_for_second_factor: true,
            verification: clerkVerification('verified'),
          }),
        ],
        external_accounts: [
          clerkObject('external_account', 'eac_1', NOW, {
            provider: 'oauth_github',
            provider_user_id: '42',
            username: 'octo',
            identification_id: 'idn_g',
            approved_scopes: '',
            email_address: '',
            first_name: '',
            last_name: '',
            public_metadata: {},
            verification: null,
          }),
        ],
        two_factor_enabled: true,
        totp_enabled: true,
        locked: true,
        lockout_expires_in_seconds: 3600,
        public_metadata: { kind: 'public' },
        private_metadata: { kind: 'private' },
        unsafe_metadata: { kind: 'unsafe' },
      }),
    ),
  );

  expect(
    await server.query(`{ user(id: "user_1") { phoneNumbers { number isPrimary isVerified isSecondFactor } externalAccounts { service serviceUserId username }
      mfa { isEnabled hasTotp hasBackupCodes } isBanned isLocked publicMetadata privateMetadata unsafeMetadata } }`),
  ).toEqual({
    user: {
      phoneNumbers: [{ number: '+15550100', isPrimary: true, isVerified: true, isSecondFactor: true }],
      externalAccounts: [{ service: 'github', serviceUserId: '42', username: 'octo' }],
      mfa: { isEnabled: true, hasTotp: true, hasBackupCodes: false },
      isBanned: false,
      isLocked: true,
      publicMetadata: { kind: 'public' },
      privateMetadata: { kind: 'private' },
      unsafeMetadata: { kind: 'unsafe' },
    },
  });
  await server.advanceClock(NOW + HOUR);
  expect(await server.query('{ user(id: "user_1") { isLocked } }')).toEqual({ user: { isLocked: false } });
});

test('a session expires with no event, and one that has ended keeps its last activity', async () => {
  const server = await startServer();
  const session = (id) => clerkSession(id, 'user_1', NOW, { latest_activity: clerkActivity('Oslo') });
  await server.deliver(
    clerkEvent('session.created', session('sess_1')),
    clerkEvent('session.created', session('sess_2')),
    clerkEvent('session.ended', { ...session('sess_2'), status: 'ended', latest_activity: null }),
  );

  await server.advanceClock(NOW + 7 * DAY);

  expect(
    await server.query(
      '{ sessions { nodes { status latestActivity { city } } } expired: sessions(status: EXPIRED) { totalCount } active: sessions(status: ACTIVE) { totalCount } }',
    ),
  ).toEqual({
    sessions: {
      nodes: [
        { status: 'ENDED', latestActivity: { city: 'Oslo' } },
        { status: 'EXPIRED', latestActivity: { city: 'Oslo' } },
      ],
    },
    expired: { totalCount: 1 },
    active: { totalCount: 0 },
  });
});

test('search ignores case, and treats wildcards and quotes as text', async () => {
  const server = await startServer();
  const names = ['Émile', '100%', "O'Hara \\", 'snake_case', 'snakeXcase'];
  await server.deliver(
    ...names.map((name, index) =>
      clerkEvent('user.created', clerkUser(`u${index}`, NOW, { first_name: name, banned: index === 0 })),
    ),
  );
  const found = async (filter) =>
    (
      await server.query(
        'query ($search: String, $email: String, $isBanned: Boolean) { users(search: $search, email: $email, isBanned: $isBanned) { nodes { firstName } } }',
        filter,
      )
    ).users.nodes.map(({ firstName }) => firstName);

  expect(await found({ search: 'éMILE u0@' })).toEqual(['Émile']);
  expect(await found({ search: '%' })).toEqual(['100%']);
  expect(await found({ search: 'e_c' })).toEqual(['snake_case']);
  expect(await found({ search: "o'hara \\" })).toEqual(["O'Hara \\"]);
  expect(await found({ search: "' OR 1=1 --" })).toEqual([]);
  expect(await found({ email: 'U1@example.com' })).toEqual(['100%']);
  expect(await found({ isBanned: true })).toEqual(['Émile']);
});

test('pages cover a list once in either direction, even where dates tie', async () => {
  const server = await startServer();
  await server.deliver(
    ...[0, 1, 2, 3, 4, 5, 6].map((index) =>
      clerkEvent('user.created', clerkUser(`user_${index}`, NOW + Math.floor(index / 3))),
    ),
  );
  const page = async (args) =>
    (
      await server.query(
        'query ($first: Int, $after: String, $last: Int, $before: String) { users(first: $first, after: $after, last: $last, before: $before) { totalCount edges { node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }',
        args,
      )
    ).users;
  const idsOf = ({ edges }) => edges.map(({ node }) => node.id.at(-1)).join('');

  const first = await page({ first: 3 });
  const second = await page({ first: 3, after: first.pageInfo.endCursor });
  const third = await page({ first: 3, after: second.pageInfo.endCursor });
  const back = await page({ last: 2, before: second.pageInfo.startCursor });

  expect([first, second, third, back].map(idsOf)).toEqual(['654', '321', '0', '54']);
  expect([first, second, third].map(({ pageInfo }) => pageInfo.hasNextPage)).toEqual([true, true, false]);
  expect([third.totalCount, back.pageInfo.hasPreviousPage]).toEqual([7, true]);
  expect((await server.request('{ users(after: "nonsense") { totalCount } }')).errors).toMatchObject([
    { extensions: { code: 'BAD_USER_INPUT' } },
  ]);
});

test('a three-subgraph query takes as many SQL statements for 100 organizations as for 1', async () => {
  const server = await startServer();
  const companies = Array.from({ length: 100 }, (_, index) => company(`c${index}`));
  await Promise.all(
    companies.map(async ({ history }) => {
      for (const payload of [history[3], history[4], ...history.slice(6)]) await server.postClerk(payload);
    }),
  );
  await server.settle();
  const query = `query ($first: Int) { organizations(first: $first) { nodes {
    name memberships(first: 5) { totalCount nodes { user { firstName } } }
    customer { name invoices(first: 5) { nodes { total { amount } } } subscriptions(first: 5) { nodes { status plan { name } } } } } } }`;
  const readers = new Set(
    ['identity', 'catalog', 'billing'].map((name) => server.runtimeOf(name).database.read),
  );

  async function statementsFor(first) {
    const spies = [...readers].map((reader) => vi.spyOn(reader, 'runStatement'));
    const { organizations } = await server.query(query, { first });
    const statements = spies.flatMap((spy) => spy.mock.calls.map(([{ text }]) => text));
    vi.restoreAllMocks();
    expect(organizations.nodes.map(({ customer }) => customer.subscriptions.nodes[0].plan.name)).toEqual(
      Array(first).fill('Pro'),
    );
    // The workers' polls go on beside the query.
    return statements.filter(
      (text) => !/FROM \S*\b(events|checkpoints|deliveries|timers|test_clock|sequences)\b/.test(text),
    ).length;
  }

  await statementsFor(1);
  expect(await statementsFor(100)).toBe(await statementsFor(1));
});
