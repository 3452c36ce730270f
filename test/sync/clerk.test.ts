import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import {
  clerkAmount,
  clerkEvent,
  clerkObject,
  clerkPayer,
  clerkPayment,
  clerkSession,
  clerkUser,
  company,
  EARLIER,
  proPlan,
} from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { NOW, startServer } from '../support/server.js';
import { syncNow, trySync } from '../support/sync.js';
import { apiItem, apiPlan, apiStatement, apiSubscription, apiTotals, fakeClerk } from './fake-clerk.js';

const acme = company('acme');
const users = (count) => Array.from({ length: count }, (_, index) => clerkUser(`user_${index}`, EARLIER));
const created = (all) => all.map((user) => clerkEvent('user.created', user));

const plan = apiPlan(proPlan);
const item = apiItem(acme.item, acme.payer);

/** Acme in the shapes of Clerk's API. */
function account(items = [item]) {
  return {
    users: [acme.admin, acme.member],
    organizations: [acme.organization],
    organization_memberships: Object.values(acme.memberships),
    sessions: [],
    'billing/plans': [plan],
    'billing/statements': [apiStatement(acme.payment)],
    subscriptions: { org_acme: apiSubscription(acme.subscription, items) },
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

test('users are paged by the last id, so a deletion during the run skips nobody', async () => {
  const { api, server } = await serverFor({ users: users(7) });
  api.intercept = ({ query }) => {
    if (query.starting_after && api.lists.users.length === 7) api.lists.users.shift();
  };

  await syncNow(server, 'clerk');

  expect(api.requests.filter(({ path, query }) => path === '/users' && Number(query.offset) > 0)).toEqual([]);
  expect(await userCount(server)).toBe(7);
});

test('an organization that shifting pages skipped is fetched, not deleted', async () => {
  const all = ['a', 'b', 'c', 'd', 'e', 'f', 'g'].map((name) => company(name).organization);
  const { api, server } = await serverFor(
    { users: [], organizations: [...all] },
    ...all.map((organization) => clerkEvent('organization.created', organization)),
  );
  api.intercept = ({ query }) => {
    if (query.offset === '3' && api.lists.organizations.length === 7) api.lists.organizations.shift();
  };

  const run = await syncNow(server, 'clerk');

  expect(api.requests.map(({ path }) => path)).toContain('/organizations/org_d');
  expect(run.counts.deleted).toBe(0);
  expect(await server.query('{ organizations { totalCount } }')).toEqual({
    organizations: { totalCount: 7 },
  });
});

test("a plan's features, fees and seats are imported, with an annual price and the next payment", async () => {
  const team = apiPlan(proPlan, {
    annual_fee: clerkAmount(19200),
    free_trial_enabled: true,
    free_trial_days: 14,
    features: [
      {
        object: 'feature',
        id: 'feat_1',
        name: 'Exports',
        slug: 'exports',
        description: null,
        avatar_url: null,
      },
    ],
  });
  const tiers = [{ starts_at_block: 1, fee_per_block: clerkAmount(500) }];
  const seated = apiPlan(
    { id: 'cplan_seats', slug: 'seats', name: 'Seats', amount: 0 },
    { fee: null, has_base_fee: false, unit_prices: [{ name: 'seats', block_size: 1, tiers }] },
  );
  const other = company('other');
  const next_payment = { date: item.period_end, amount: clerkAmount(0), totals: apiTotals(1500, 1200) };
  const lists = account([{ ...item, plan: team, plan_period: 'annual' }]);
  lists['billing/plans'] = [team, seated];
  lists.organizations.push(other.organization);
  lists.subscriptions.org_other = apiSubscription(
    other.subscription,
    [apiItem(other.item, other.payer, { plan: seated, seats: { quantity: 3 } })],
    { next_payment },
  );
  const { server } = await serverFor(lists);

  await syncNow(server, 'clerk');

  const { billingSubscriptions } = await server.query(`{ billingSubscriptions { nodes {
    nextPaymentAmount { amount } items { price { amount } }
    plan { providerOffer { trialDuration benefits { slug description featureKey } prices { billingCadence amount { amount } } } } } } }`);
  expect(billingSubscriptions.nodes).toMatchObject([
    { nextPaymentAmount: { amount: '12.00' }, items: [{ price: { amount: '15.00' } }] },
    {
      nextPaymentAmount: null,
      items: [{ price: { amount: '192.00' } }],
      plan: {
        providerOffer: {
          trialDuration: 'P14D',
          benefits: [{ slug: 'exports', description: 'Exports', featureKey: null }],
          prices: expect.arrayContaining([
            { billingCadence: 'P1M', amount: { amount: '20.00' } },
            { billingCadence: 'P1Y', amount: { amount: '192.00' } },
          ]),
        },
      },
    },
  ]);
  expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
});

test('payments come from statements, keep what a webhook added, and lose their card with their user', async () => {
  const failed_reason = { code: 'card_declined', decline_code: 'lost_card' };
  const failed = clerkPayment('pa_failed', acme.payer, acme.item, NOW, { status: 'failed', failed_reason });
  const personal = clerkPayment(
    'pa_own',
    clerkPayer(acme.member),
    { ...acme.item, id: 'csub_item_own' },
    EARLIER - 1,
  );
  const lists = { ...account(), 'billing/statements': [failed, acme.payment, personal].map(apiStatement) };
  const { server } = await serverFor(lists, clerkEvent('paymentAttempt.updated', failed));

  await syncNow(server, 'clerk');
  await server.deliver(clerkEvent('user.deleted', { id: acme.member.id }, NOW));

  const { payments } = await server.query(
    '{ payments { nodes { failure { declineCode } method { last4 } invoice { status total { amount } subscription { id } lines { nodes { name } } } } } }',
  );
  expect(payments.nodes).toMatchObject([
    {
      failure: { declineCode: 'lost_card' },
      invoice: { status: 'ISSUED', lines: { nodes: [{ name: 'Pro' }] } },
    },
    {
      method: { last4: '4242' },
      invoice: { status: 'PAID', total: { amount: '20.00' }, subscription: { id: 'clerk:csub_acme' } },
    },
    { method: { last4: null } },
  ]);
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
