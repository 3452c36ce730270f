import { afterAll, beforeAll, expect, test } from 'vitest';
import { entitlementOf } from '../entitlements/support.js';
import { customer, day, order, polarEvent, purchase, subscription } from '../polar/payloads.js';
import { stripeEvent, subscription as stripeSubscription } from '../stripe/payloads.js';
import { clerkEvent, company } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startSharedServer } from '../support/server.js';
import {
  LINK_ACCOUNT,
  LINK_SUBSCRIPTION,
  linkAccount,
  UNLINK_ACCOUNT,
  UNLINK_SUBSCRIPTION,
} from './support.js';

let server;
beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
afterAll(() => server.stop());

const LISTS = [
  'accounts',
  'subscriptions',
  'invoices',
  'payments',
  'refunds',
  'checkouts',
  'seats',
  'benefitGrants',
];
const ONE_OF_EACH = Object.fromEntries(LISTS.map((list) => [list, { totalCount: 1 }]));

const deliver = (...payloads) => deliverFrom(server, 'polar', ...payloads);
const holdingsOf = async (key, token) =>
  (
    await server.query(
      `{ customer(key: "${key}") { ${LISTS.map((list) => `${list} { totalCount }`).join(' ')} } }`,
      {},
      token,
    )
  ).customer;
const accessOf = (key) =>
  Promise.all(
    ['sso', 'meter_calls'].map(
      async (feature) => (await entitlementOf(server, feature, key).read('hasAccess'))?.hasAccess ?? false,
    ),
  );
const unlinkedIds = async () =>
  (await server.query('{ providerAccounts(isLinked: false) { nodes { id } } }')).providerAccounts.nodes.map(
    ({ id }) => id,
  );

test('a purchase made before its user id is known waits at a placeholder, and then all of it moves', async () => {
  const buyer = customer('cus_late');
  await deliver(...purchase(buyer));
  expect(await holdingsOf('polar:cus_late')).toEqual(ONE_OF_EACH);
  expect(await unlinkedIds()).toContain('polar:cus_late');
  const state = await server
    .socket(await server.token('user_late'))
    .subscribe('subscription { billingState { subscriptions { totalCount } } }');
  await state.take(1);

  await deliver(polarEvent('customer.updated', { ...buyer, external_id: 'user_late', modified_at: day(2) }));

  expect(await holdingsOf('user_late')).toEqual(ONE_OF_EACH);
  expect(await accessOf('user_late')).toEqual([true, true]);
  expect(await holdingsOf('polar:cus_late')).toBeNull();
  expect(await unlinkedIds()).not.toContain('polar:cus_late');
  await expect.poll(() => state.values.at(-1)).toEqual({ subscriptions: { totalCount: 1 } });
});

test('linking by mutation moves everything, and unlinking moves it back', async () => {
  await deliver(...purchase(customer('cus_moved', { external_id: 'user_first' })));
  const events = await server
    .socket()
    .subscribe(
      'subscription { billingEvents(types: ["account.linked", "account.unlinked"]) { type customer { key } account { id } } }',
    );

  expect((await linkAccount(server, 'polar:cus_moved', 'org_second')).account).toEqual({
    linkSource: 'MANUAL',
    customer: { key: 'org_second' },
  });
  expect([await holdingsOf('org_second'), await holdingsOf('user_first')]).toEqual([ONE_OF_EACH, null]);
  expect([await accessOf('org_second'), await accessOf('user_first')].flat()).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(await events.take(2)).toEqual([
    { type: 'account.unlinked', customer: { key: 'user_first' }, account: { id: 'polar:cus_moved' } },
    { type: 'account.linked', customer: { key: 'org_second' }, account: { id: 'polar:cus_moved' } },
  ]);

  await server.mutate(UNLINK_ACCOUNT, { id: 'polar:cus_moved' });
  expect([await holdingsOf('org_second'), await holdingsOf('user_first')]).toEqual([null, ONE_OF_EACH]);
});

test("a subscription goes to its link, then its account's link, then its metadata, then its account's key", async () => {
  const buyer = customer('cus_ranks', {
    external_id: 'by_account',
    metadata: { user_id: 'by_account_metadata' },
  });
  const withMetadata = (metadata, at) =>
    polarEvent('subscription.updated', subscription('sub_ranks', buyer, { metadata, modified_at: day(at) }));
  const owners = [];
  const note = async () => {
    const { invoice } = await server.query(
      '{ invoice(id: "polar:order_ranks") { customer { key } subscription { customer { key } } } }',
    );
    expect(invoice.subscription.customer).toEqual(invoice.customer);
    owners.push(invoice.customer.key);
  };
  const id = 'polar:sub_ranks';

  for (const step of [
    () =>
      deliver(
        polarEvent('order.paid', order('order_ranks', buyer, { subscription_id: 'sub_ranks' })),
        withMetadata({}, 1),
      ),
    () => deliver(withMetadata({ userId: 'by_user' }, 2)),
    () => deliver(withMetadata({ userId: 'by_user', organisation_id: 'by_organization' }, 3)),
    () => linkAccount(server, 'polar:cus_ranks', 'by_account_link'),
    () => server.mutate(LINK_SUBSCRIPTION, { input: { id, customerKey: 'by_link' } }),
    () => deliver(withMetadata({ customer_key: 'by_key' }, 4)),
    () => server.mutate(UNLINK_SUBSCRIPTION, { id }),
    () => server.mutate(UNLINK_ACCOUNT, { id: 'polar:cus_ranks' }),
  ]) {
    await step();
    await note();
  }

  expect(owners.join(' ')).toBe(
    'by_account by_user by_organization by_account_link by_link by_link by_account_link by_key',
  );
});

test('an account can be linked before it is heard of, and an email address links nothing', async () => {
  await linkAccount(server, 'polar:cus_early', 'user_early');

  await deliver(
    ...purchase(customer('cus_early')),
    polarEvent('customer.created', customer('cus_twin', { email: 'cus_early@example.com' })),
  );

  expect(await holdingsOf('user_early')).toEqual(ONE_OF_EACH);
  expect(await unlinkedIds()).toContain('polar:cus_twin');
});

test('one customer has accounts at several providers, which only its admins see', async () => {
  await server.deliver(...company('acme').history);
  await deliver(...purchase(customer('cus_acme', { external_id: 'org_acme' })));
  await deliverFrom(
    server,
    'stripe',
    stripeEvent('customer.subscription.created', stripeSubscription('sub_acme', { customer: 'cus_acme' })),
  );
  expect(await unlinkedIds()).toContain('stripe:cus_acme');

  await linkAccount(server, 'stripe:cus_acme', 'org_acme');

  const byId = `{
    providerAccount(id: "polar:cus_acme") { id } refund(id: "polar:refund_cus_acme") { id } checkout(id: "polar:checkout_cus_acme") { id }
    seat(id: "polar:seat_cus_acme") { id } benefitGrant(id: "polar:grant_cus_acme") { id }
  }`;
  const seenBy = async (token) =>
    Object.entries(await server.query(byId, {}, token)).flatMap(([name, object]) => (object ? name : []));
  const [admin, member, stranger] = await Promise.all(
    ['user_admin_acme', 'user_member_acme', 'user_stranger'].map((id) => server.token(id)),
  );
  expect(await holdingsOf('org_acme', admin)).toMatchObject({
    accounts: { totalCount: 3 },
    subscriptions: { totalCount: 3 },
  });
  expect(await holdingsOf('org_acme', member)).toMatchObject({
    accounts: null,
    refunds: null,
    checkouts: null,
    seats: null,
  });
  expect(await seenBy(admin)).toHaveLength(5);
  expect(await seenBy(member)).toEqual(['benefitGrant']);
  expect(await seenBy(stranger)).toEqual([]);
  expect(
    await server.query(
      '{ invoice(id: "polar:order_cus_acme") { providerDetails { fee { amount } } } }',
      {},
      admin,
    ),
  ).toEqual({ invoice: { providerDetails: { fee: null } } });
});

test.each([
  [LINK_ACCOUNT, { input: { id: 'cus_1', customerKey: '' } }, 'INVALID id, INVALID customerKey'],
  [LINK_ACCOUNT, { input: { id: 'polar:cus_1', customerKey: 'polar:cus_1' } }, 'INVALID customerKey'],
  [LINK_SUBSCRIPTION, { input: { id: 'polar:nothing', customerKey: 'key' } }, 'NOT_FOUND id'],
  [UNLINK_ACCOUNT, { id: 'polar:nothing' }, 'NOT_FOUND id'],
  [UNLINK_SUBSCRIPTION, { id: 'paddle:sub_1' }, 'INVALID id'],
])('a link that makes no sense is refused (%#)', async (operation, variables, problems) => {
  const [{ userErrors }] = Object.values(await server.query(operation, variables));

  expect(userErrors.map(({ code, field }) => `${code} ${field.at(-1)}`).join(', ')).toBe(problems);
});

test.each([
  ['stated', ['buy', 'delete']],
  ['stated', ['delete', 'buy']],
  ['manual', ['buy', 'link', 'delete']],
  ['manual', ['buy', 'delete', 'link']],
  ['manual', ['link', 'delete', 'buy']],
])(
  'deleting a user erases their account with a %s link, in the order %j, and keeps its invoice',
  async (link, steps) => {
    const name = [link, ...steps].join('_');
    const [userId, accountId] = [`user_${name}`, `cus_${name}`];
    const actions = {
      buy: () =>
        deliver(
          ...purchase(
            customer(accountId, {
              external_id: link === 'stated' ? userId : null,
              metadata: { nickname: `Nick of ${accountId}` },
            }),
          ),
        ),
      link: () => linkAccount(server, `polar:${accountId}`, userId),
      delete: () => server.deliver(clerkEvent('user.deleted', { id: userId, deleted: true }, NOW)),
    };

    for (const step of steps) await actions[step]();
    await server.settle();

    expect(
      (await everythingStored(server)).match(new RegExp(`.{80}(of.${accountId}|${accountId}@example)`, 'g')),
    ).toBeNull();
    expect(await holdingsOf(userId)).toEqual(ONE_OF_EACH);
    expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
  },
);
