import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import {
  clerkActivity,
  clerkEvent,
  clerkItem,
  clerkMembership,
  clerkObject,
  clerkOrganization,
  clerkPayer,
  clerkPayment,
  clerkSession,
  clerkSubscription,
  clerkUser,
  EARLIER,
  offSpec,
  proPlan,
} from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { NOW, startServer } from '../support/server.js';

test('one-time codes, message bodies and invitation links are never stored, whatever becomes of the delivery', async () => {
  const server = await startServer();
  const content = {
    subject: 'SECRET is your code',
    body: '<b>SECRET</b>',
    body_plain: 'SECRET',
    message: 'SECRET',
    data: { otp_code: 'SECRET' },
    new_field: 'SECRET',
  };

  await server.deliver(
    clerkEvent(
      'email.created',
      clerkObject('email', 'ema_1', NOW, { to_email_address: 'a@example.com', ...content }),
    ),
    clerkEvent('sms.created', clerkObject('sms_message', 'sms_1', NOW, content)),
    clerkEvent('email.bounced', clerkObject('email', 'ema_2', NOW, content)),
    offSpec(clerkEvent('email.created', clerkObject('email', 7, NOW, content))),
    clerkEvent(
      'organizationInvitation.created',
      clerkObject('organization_invitation', 'orginv_1', NOW, {
        organization_id: 'org_1',
        status: 'pending',
        url: 'https://example.com/?ticket=SECRET',
      }),
    ),
    clerkEvent(
      'waitlistEntry.updated',
      clerkObject('waitlist_entry', 'wle_1', NOW, {
        status: 'invited',
        email_address: 'w@example.com',
        invitation: clerkObject('invitation', 'inv_1', NOW, {
          email_address: 'w@example.com',
          status: 'pending',
          public_metadata: {},
          url: 'https://example.com/SECRET',
        }),
      }),
    ),
    clerkEvent(
      'user.created',
      clerkUser('user_1', NOW, {
        public_metadata: { url: 'kept' },
        phone_numbers: [
          clerkObject('phone_number', 'idn_1', NOW, { phone_number: '+15550100', backup_codes: ['SECRET'] }),
        ],
      }),
    ),
  );

  expect((await everythingStored(server)) + JSON.stringify(server.logs)).not.toContain('SECRET');
  expect(await server.query('{ messages { totalCount } user(id: "user_1") { publicMetadata } }')).toEqual({
    messages: { totalCount: 2 },
    user: { publicMetadata: { url: 'kept' } },
  });
});

const user = clerkUser('user_1', EARLIER, {
  first_name: 'Personal-first',
  last_name: 'Personal-last',
  email: 'personal@example.com',
  unsafe_metadata: { bio: 'Personal' },
});
const payer = { ...clerkPayer(user), email: 'personal@example.com' };
const item = clerkItem('csub_item_1', proPlan, EARLIER);
const deletion = clerkEvent('user.deleted', { id: user.id, deleted: true }, NOW);
const invitation = (id, at) =>
  clerkEvent(
    'organizationInvitation.created',
    clerkObject('organization_invitation', id, at, {
      organization_id: 'org_1',
      status: 'pending',
      email_address: 'Personal@example.com',
    }),
  );
const life = [
  clerkEvent(
    'waitlistEntry.created',
    clerkObject('waitlist_entry', 'wle_1', EARLIER, {
      status: 'pending',
      email_address: 'personal@example.com',
    }),
  ),
  invitation('orginv_1', EARLIER),
  {
    ...clerkEvent('user.created', user),
    event_attributes: { http_request: { user_agent: 'Personal browser' } },
  },
  offSpec(clerkEvent('user.updated', { ...user, banned: 'not a flag' })),
  clerkEvent('user.novelty', user),
  clerkEvent(
    'session.created',
    clerkSession('sess_1', user.id, EARLIER, { user, latest_activity: clerkActivity('Personal city') }),
  ),
  clerkEvent(
    'organizationMembership.created',
    clerkMembership(clerkOrganization('org_1', EARLIER), user, 'org:admin', EARLIER, {
      public_metadata: { title: 'Personal' },
    }),
  ),
  clerkEvent(
    'email.created',
    clerkObject('email', 'ema_1', EARLIER, { user_id: user.id, to_email_address: 'personal@example.com' }),
  ),
  clerkEvent('subscription.created', clerkSubscription('csub_1', payer, [item], EARLIER)),
  clerkEvent('paymentAttempt.updated', clerkPayment('pa_1', payer, item, EARLIER)),
];

test.each([
  ['came before it', [...life, deletion]],
  ['come after it', [deletion, ...life]],
])(
  "a deletion erases the user's personal data from deliveries that %s, and their invoices stay",
  async (_, deliveries) => {
    const server = await startServer();

    for (const payload of deliveries) await server.deliver(payload);

    expect(await everythingStored(server)).not.toMatch(/personal/i);
    expect(
      await server.query(
        '{ customer(key: "user_1") { name user { id } invoices { nodes { status total { amount } } } } memberships { totalCount } }',
      ),
    ).toEqual({
      customer: {
        name: null,
        user: null,
        invoices: { nodes: [{ status: 'PAID', total: { amount: '20.00' } }] },
      },
      memberships: { totalCount: 0 },
    });
  },
);

test('an address is not erased from what is made after the deletion, since its owner may come back', async () => {
  const server = await startServer();

  await server.deliver(...life, deletion, invitation('orginv_2', NOW + DAY));

  expect(await server.query('{ invitations { nodes { id email } } }')).toEqual({
    invitations: {
      nodes: [
        { id: 'orginv_2', email: 'Personal@example.com' },
        { id: 'orginv_1', email: null },
      ],
    },
  });
});
