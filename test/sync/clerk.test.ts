import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { clerkEvent, clerkObject, clerkSession, clerkUser, company, EARLIER } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { NOW, startServer } from '../support/server.js';
import { syncNow, trySync } from '../support/sync.js';
import { fakeClerk } from './fakes.js';

const acme = company('acme');
const users = (count) => Array.from({ length: count }, (_, index) => clerkUser(`user_${index}`, EARLIER));
const created = (all) => all.map((user) => clerkEvent('user.created', user));

const plan = {
  id: 'cplan_pro',
  slug: 'pro',
  name: 'Pro',
  is_recurring: true,
  fee: { amount: 2000, currency: 'USD' },
};
const item = { ...acme.item, interval: undefined, plan_period: 'month', plan };

/** Acme in the shapes of Clerk's API. */
function account(items = [item]) {
  const { payer, items: _, ...subscription } = acme.subscription;
  return {
    users: [acme.admin, acme.member],
    organizations: [acme.organization],
    organization_memberships: Object.values(acme.memberships),
    sessions: [],
    'billing/plans': [plan],
    subscriptions: { org_acme: { ...subscription, subscription_items: items } },
  };
}

async function serverFor(lists, ...history) {
  const api = await fakeClerk(lists);
  const server = await startServer(api.settings);
  await server.deliver(...history);
  return { api, server };
}

const SUBSCRIPTION =
  '{ billingSubscription(id: "clerk:csub_acme") { status customer { key } plan { name } } }';
const userCount = async (server) => (await server.query('{ users { totalCount } }')).users.totalCount;

test('an account is imported page by page, and a second run stores nothing', async () => {
  const invitation = clerkObject('organization_invitation', 'orginv_1', EARLIER, {
    organization_id: 'org_acme',
    status: 'pending',
    url: 'https://example.com/accept-with-ticket',
  });
  const lists = { ...account(), organization_invitations: [invitation] };
  lists.users.push(...users(5));
  const { server } = await serverFor(lists);

  const run = await syncNow(server, 'clerk');

  expect(
    await server.query('{ users { totalCount } memberships { totalCount } invitations { totalCount } }'),
  ).toEqual({
    users: { totalCount: 7 },
    memberships: { totalCount: 2 },
    invitations: { totalCount: 1 },
  });
  expect((await server.query(SUBSCRIPTION)).billingSubscription).toEqual({
    status: 'ACTIVE',
    customer: { key: 'org_acme' },
    plan: { name: 'Pro' },
  });
  expect(run.steps.find(({ name }) => name === 'roles')).toMatchObject({
    status: 'SKIPPED',
    note: expect.stringContaining('403'),
  });
  expect(await everythingStored(server)).not.toContain('accept-with-ticket');

  const stored = await server.runtime.inbox.head();
  expect((await syncNow(server, 'clerk')).changes.totalCount).toBe(0);
  expect(await server.runtime.inbox.head()).toBe(stored);
});

test('a missed deletion, removal, revocation and ending are repaired', async () => {
  const session = clerkSession('sess_live', acme.admin.id, Date.now());
  const lists = { ...account([]), users: [acme.admin], organization_memberships: [acme.memberships.admin] };
  lists.sessions = [{ ...session, status: 'revoked', updated_at: session.updated_at + 1 }];
  const { server } = await serverFor(lists, ...acme.history, clerkEvent('session.created', session));

  await syncNow(server, 'clerk');

  expect(
    await server.query(
      '{ users { nodes { id } } memberships { totalCount } session(id: "sess_live") { status } }',
    ),
  ).toEqual({
    users: { nodes: [{ id: acme.admin.id }] },
    memberships: { totalCount: 1 },
    session: { status: 'REVOKED' },
  });
  expect((await server.query(SUBSCRIPTION)).billingSubscription).toMatchObject({
    status: 'ENDED',
    plan: { name: 'Pro' },
  });
  expect(await everythingStored(server)).not.toContain(`${acme.member.id}@example.com`);
});

test('a missed cancellation keeps access until the period ends', async () => {
  const canceled = { ...item, status: 'canceled', canceled_at: NOW - DAY, updated_at: NOW - DAY };
  const { server } = await serverFor(account([canceled]), ...acme.history);

  await syncNow(server, 'clerk');

  expect(await server.query('{ billingSubscription(id: "clerk:csub_acme") { status endsAt } }')).toEqual({
    billingSubscription: { status: 'ACTIVE', endsAt: new Date(item.period_end).toISOString() },
  });
});

test('a user whom shifting pages skipped is fetched, not erased', async () => {
  const { api, server } = await serverFor({ users: users(7) }, ...created(users(7)));
  api.intercept = ({ path, query }) => {
    if (path === '/users' && query.offset === '3' && api.lists.users.length === 7) api.lists.users.shift();
  };

  const run = await syncNow(server, 'clerk');

  expect(api.requests.map(({ path }) => path)).toContain('/users/user_3');
  expect(run.counts.deleted).toBe(0);
  expect(await userCount(server)).toBe(7);
});

test.each([
  [
    'a later listing fails',
    '/organizations',
    { status: 500, headers: { 'retry-after': '0' } },
    /answered 500/,
  ],
  ['a listing never ends', '/users', { body: users(1) }, /does not advance/],
  ['a listing is no list', '/users', { body: { data: null } }, /unknown shape. data:/],
  [
    'the confirmation fails',
    '/users/user_1',
    { status: 503, headers: { 'retry-after': '0' } },
    /answered 503/,
  ],
  ['a proxy answers the confirmation', '/users/user_1', { status: 404, body: '<html>' }, /not in JSON/],
])('nothing is deleted when %s', async (_case, broken, reply, error) => {
  const { api, server } = await serverFor({ users: users(1), organizations: [] }, ...created(users(2)));
  api.intercept = ({ path }) => (path === broken ? reply : undefined);

  expect(await trySync(server, 'clerk')).toMatchObject({
    status: 'FAILED',
    error: expect.stringMatching(error),
  });

  expect(await userCount(server)).toBe(2);
});

test('a key for another instance erases nobody and imports nobody, however many users it has', async () => {
  const { server } = await serverFor({ users: users(30).slice(4) }, ...created(users(4)));

  expect((await trySync(server, 'clerk')).error).toMatch(/has none of 4 mirrored users/);
  expect(await userCount(server)).toBe(4);
});

test('most users are deleted only if that is allowed', async () => {
  const { server } = await serverFor({ users: users(20).slice(15) }, ...created(users(20)));

  expect((await trySync(server, 'clerk')).error).toMatch(/15 of 20 mirrored users are not at the provider/);
  expect(await userCount(server)).toBe(20);

  await syncNow(server, 'clerk', { allowMassDeletion: true });
  expect(await userCount(server)).toBe(5);
});
