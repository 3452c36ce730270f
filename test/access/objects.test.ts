import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  clerkEvent,
  clerkItem,
  clerkMembership,
  clerkPayer,
  clerkPlan,
  clerkSubscription,
  company,
  EARLIER,
} from '../support/clerk.js';
import { serviceKey } from '../support/credentials.js';
import { startSharedServer } from '../support/server.js';

const acme = company('acme');
const other = company('other', clerkPlan('secret', 'Secret deal', 100));
let server, admin, member;

beforeAll(async () => {
  server = await startSharedServer();
  const personal = clerkSubscription(
    'csub_personal',
    clerkPayer(acme.admin),
    [clerkItem('csub_item_personal', clerkPlan('solo', 'Solo', 500), EARLIER)],
    EARLIER,
  );
  await server.deliver(
    ...acme.history,
    ...other.history,
    clerkEvent('subscription.created', personal),
    clerkEvent(
      'organizationMembership.created',
      clerkMembership(other.organization, acme.admin, 'org:member', EARLIER),
    ),
  );
  admin = await server.token(acme.admin.id, { organizationId: 'org_acme', role: 'admin' });
  member = await server.token(acme.member.id, { organizationId: 'org_acme' });
});

afterAll(() => server.stop());

test("someone else's object reads as null, like one that does not exist", async () => {
  const ask = (name) =>
    server.query(
      `{ user(id: "user_admin_${name}") { id } organization(id: "org_${name}") { id } session(id: "sess_user_admin_${name}") { id }
         customer(key: "org_${name}") { key } billingSubscription(id: "clerk:csub_${name}") { id }
         invoice(id: "clerk:stmt_pa_${name}") { id } payment(id: "clerk:pa_${name}") { id } }`,
      {},
      member,
    );

  expect(await ask('other')).toEqual(await ask('nobody'));
  expect(Object.values(await ask('other'))).toEqual(Array(7).fill(null));
});

test("a member sees a fellow member's profile, and nothing else of theirs", async () => {
  const { user } = await server.query(
    `{ user(id: "user_admin_acme") { firstName primaryEmail emailAddresses { address } mfa { isEnabled } unsafeMetadata privateMetadata
       sessions { totalCount } memberships { totalCount } customer { key } } }`,
    {},
    member,
  );

  expect(user).toEqual({
    firstName: 'Admin',
    primaryEmail: 'user_admin_acme@example.com',
    emailAddresses: null,
    mfa: null,
    unsafeMetadata: null,
    privateMetadata: null,
    sessions: null,
    memberships: null,
    customer: null,
  });
});

test("an organization's invoices and payments need its admin role", async () => {
  const query = `{ viewer { customer { email subscriptions { totalCount } invoices { totalCount } payments { totalCount } } organization { invitations { totalCount } } }
                   invoice(id: "clerk:stmt_pa_acme") { id } }`;

  expect(await server.query(query, {}, member)).toEqual({
    viewer: {
      customer: { email: null, subscriptions: { totalCount: 1 }, invoices: null, payments: null },
      organization: { invitations: null },
    },
    invoice: null,
  });
  expect(await server.query(query, {}, admin)).toEqual({
    viewer: {
      customer: {
        email: 'org_acme@example.com',
        subscriptions: { totalCount: 1 },
        invoices: { totalCount: 1 },
        payments: { totalCount: 1 },
      },
      organization: { invitations: { totalCount: 0 } },
    },
    invoice: { id: 'clerk:stmt_pa_acme' },
  });
});

test('being the admin of one organization opens no invoices of another', async () => {
  const { customer } = await server.query(
    '{ customer(key: "org_other") { subscriptions { totalCount } invoices { totalCount } } }',
    {},
    admin,
  );

  expect(customer).toEqual({ subscriptions: { totalCount: 1 }, invoices: null });
});

test('private metadata is for backends only', async () => {
  const query =
    '{ user(id: "user_admin_acme") { privateMetadata } organization(id: "org_acme") { privateMetadata } }';
  const note = { privateMetadata: { note: 'for backends' } };

  expect(await server.query(query, {}, admin)).toEqual({
    user: { privateMetadata: null },
    organization: { privateMetadata: null },
  });
  expect(await server.query(query)).toEqual({ user: note, organization: note });
});

test('a delivery shows private metadata only to a key that may read identity', async () => {
  const payloadsFor = async (...scopes) =>
    JSON.stringify(
      await server.query(
        '{ webhookDeliveries { nodes { payload } } }',
        {},
        await serviceKey(server, ...scopes),
      ),
    );
  const [without, whole] = [
    await payloadsFor('operations'),
    await payloadsFor('operations', 'identity:read'),
  ];

  expect(whole).toContain('"private_metadata":{"note":"for backends"}');
  expect(without).toBe(whole.replaceAll(/"private_metadata":\{.*?\}/g, '"private_metadata":null'));
});

test("a key that reads billing gets the id of a subscription's hidden plan, and is told what the rest needs", async () => {
  const ask = (fields, token) =>
    server.request(`{ billingSubscription(id: "clerk:csub_acme") { status plan { ${fields} } } }`, {}, token);
  const key = await serviceKey(server, 'billing:read');

  expect((await ask('id', key)).data.billingSubscription.plan).toEqual({ id: 'clerk:cplan_pro' });
  expect(await ask('key', key)).toMatchObject({
    data: { billingSubscription: { status: 'ACTIVE', plan: null } },
    errors: [
      {
        message: 'This `Plan` needs a backend key with the scope catalog:read.',
        extensions: { code: 'FORBIDDEN' },
      },
    ],
  });
  expect(
    (await ask('key', await serviceKey(server, 'billing:read', 'catalog:read'))).data.billingSubscription
      .plan,
  ).toEqual({ key: 'pro' });
});

test("a mirrored plan is seen only through one's own subscription", async () => {
  const listed = '{ plans { totalCount } plan(key: "pro") { name } }';

  expect(await server.query(listed, {}, null)).toEqual({ plans: { totalCount: 0 }, plan: null });
  expect(await server.query(listed, {}, member)).toEqual({ plans: { totalCount: 0 }, plan: null });
  expect(await server.query(listed)).toEqual({ plans: { totalCount: 3 }, plan: { name: 'Pro' } });
  expect(
    await server.query('{ billingSubscription(id: "clerk:csub_acme") { plan { name } } }', {}, member),
  ).toEqual({ billingSubscription: { plan: { name: 'Pro' } } });
});
