import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import {
  clerkActivity,
  clerkEvent,
  clerkItem,
  clerkObject,
  clerkPayer,
  clerkPayment,
  clerkPlan,
  clerkSession,
  clerkSubscription,
  company,
  EARLIER,
} from '../support/clerk.js';
import { wholeGraph } from '../support/graph.js';
import { NOW, startServer, startSharedServer } from '../support/server.js';

const acme = company('acme');
const gone = company('gone');
const late = company('late');
const day = (count) => EARLIER + count * DAY;
const max = clerkPlan('max', 'Max', 9000);
const invitation = clerkObject('organization_invitation', 'orginv_1', day(1), {
  organization_id: 'org_acme',
  status: 'pending',
  email_address: `${acme.member.id}@example.com`,
});
const permission = clerkObject('permission', 'perm_1', day(1), { key: 'org:docs:read', name: 'Read' });
const personalItem = clerkItem('csub_item_personal', max, day(2));
const retry = { payment_id: 'cpa_renewal', statement_id: 'stmt_renewal' };

/** It has ties, two spells past due, a downgrade, deletions, embedded copies, a payer that is named late, and an erased user. */
const history = [
  ...acme.history,
  ...gone.history,
  clerkEvent('user.updated', { ...acme.admin, first_name: 'Tied one', updated_at: day(1) }),
  clerkEvent('user.updated', { ...acme.admin, first_name: 'Tied two', updated_at: day(1) }),
  clerkEvent(
    'session.ended',
    clerkSession(`sess_${acme.admin.id}`, acme.admin.id, NOW, {
      status: 'ended',
      user: { ...acme.admin, last_name: 'Embedded', updated_at: day(2) },
    }),
  ),
  clerkEvent(
    'session.created',
    clerkSession('sess_member', acme.member.id, day(2), {
      user: acme.member,
      latest_activity: clerkActivity('Oslo'),
    }),
  ),
  clerkEvent('organization.updated', { ...acme.organization, name: 'Acme Renamed', updated_at: day(3) }),
  clerkEvent('organizationMembership.deleted', gone.memberships.member, day(3)),
  clerkEvent('organization.deleted', { id: gone.organization.id, deleted: true }, day(4)),
  clerkEvent('organizationInvitation.created', invitation),
  clerkEvent('organizationInvitation.revoked', { ...invitation, status: 'revoked' }),
  clerkEvent(
    'role.created',
    clerkObject('role', 'role_1', day(1), { key: 'org:reader', permissions: [permission] }),
  ),
  clerkEvent('permission.deleted', { id: 'perm_1', deleted: true }, day(2)),
  acme.itemEvent('pastDue', day(4), { status: 'past_due' }),
  acme.itemEvent('canceled', day(4), { status: 'canceled' }),
  acme.itemEvent('upcoming', day(4), {
    ...clerkItem('csub_item_next', max, day(4)),
    subscription_id: 'csub_acme',
    status: 'upcoming',
  }),
  clerkEvent(
    'paymentAttempt.created',
    clerkPayment('pa_try_1', acme.payer, acme.item, day(4), { ...retry, status: 'pending' }),
  ),
  clerkEvent(
    'paymentAttempt.updated',
    clerkPayment('pa_try_1', acme.payer, acme.item, day(4), { ...retry, status: 'failed' }),
  ),
  clerkEvent('paymentAttempt.updated', clerkPayment('pa_try_2', acme.payer, acme.item, day(5), retry)),
  clerkEvent('subscription.created', {
    ...clerkSubscription('csub_personal', clerkPayer(acme.member), [personalItem], day(2)),
    payer: { ...clerkPayer({ id: '' }), id: clerkPayer(acme.member).id, email: '' },
  }),
  clerkEvent(
    'paymentAttempt.updated',
    clerkPayment('pa_personal', clerkPayer(acme.member), personalItem, day(2)),
  ),
  clerkEvent('user.deleted', { id: acme.member.id, deleted: true }, day(6)),
  ...late.billing,
  late.itemEvent('pastDue', day(2), { status: 'past_due' }),
  late.itemEvent('active', day(3)),
  late.itemEvent('pastDue', day(8), { status: 'past_due' }),
  late.itemEvent('updated', day(9), { status: 'past_due' }),
];

async function graphAfter(deliveries) {
  const server = await startSharedServer();
  try {
    await server.deliver(...deliveries);
    expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
    return await wholeGraph(server);
  } finally {
    await server.stop();
  }
}

test('any order of the same deliveries, with any repeats, gives the same graph', async () => {
  const expected = await graphAfter(history);
  expect(expected.billingSubscriptions.totalCount).toBe(4);
  expect(expected.billingSubscriptions.nodes.find(({ id }) => id === 'clerk:csub_late')).toMatchObject({
    status: 'PAST_DUE',
    pastDueAt: new Date(day(8)).toISOString(),
    grantsAccess: true,
  });
  const shuffledWithRepeats = fc.subarray(history, { maxLength: 10 }).chain((repeats) => {
    const all = [...history, ...repeats];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });

  expect(await graphAfter(history.toReversed())).toEqual(expected);
  await fc.assert(
    fc.asyncProperty(
      shuffledWithRepeats,
      async (deliveries) => void expect(await graphAfter(deliveries)).toEqual(expected),
    ),
    { seed: 20260301, numRuns: 6, endOnFailure: true },
  );
}, 180_000);

test('user.updated, retried after user.deleted, does not bring the user back', async () => {
  const server = await startServer();

  await server.deliver(
    clerkEvent('user.deleted', { id: acme.admin.id, deleted: true }, day(1)),
    clerkEvent('user.updated', { ...acme.admin, updated_at: day(2) }),
  );

  expect(await server.query('{ user(id: "user_admin_acme") { id } users { totalCount } }')).toEqual({
    user: null,
    users: { totalCount: 0 },
  });
});

test('a newer embedded copy adds to a full one and erases nothing', async () => {
  const server = await startServer();
  const embedded = {
    ...acme.admin,
    last_name: 'Newer',
    first_name: null,
    email_addresses: [],
    private_metadata: {},
    updated_at: day(1),
  };

  await server.deliver(
    acme.history[0],
    clerkEvent('session.created', clerkSession('sess_1', acme.admin.id, day(1), { user: embedded })),
  );

  expect(
    await server.query('{ user(id: "user_admin_acme") { firstName lastName primaryEmail privateMetadata } }'),
  ).toEqual({
    user: {
      firstName: 'Admin',
      lastName: 'Newer',
      primaryEmail: 'user_admin_acme@example.com',
      privateMetadata: { note: 'for backends' },
    },
  });
});

test('a delivery that changes nothing is applied and emits nothing', async () => {
  const server = await startServer();
  await server.deliver(...acme.history, acme.itemEvent('canceled', day(2), { status: 'canceled' }));
  const head = await server.runtime.events.head();

  await server.deliver(...acme.history, acme.itemEvent('updated', day(1)));

  expect(await server.runtime.events.head()).toBe(head);
  expect(new Set((await server.deliveries()).map(({ status }) => status))).toEqual(new Set(['APPLIED']));
});
