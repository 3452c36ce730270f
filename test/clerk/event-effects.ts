// What each of Clerk's 46 event types must do. Both our own payloads and Clerk's published examples are held to it.

const find = (list, fields) => async (server, data) => {
  const { nodes } = (await server.query(`{ ${list}(first: 100) { nodes { id ${fields} } } }`))[list];
  return nodes.find(({ id }) => id === data.id || id === `clerk:${data.id}`) ?? null;
};

const user = find('users', 'firstName lastName');
const session = find('sessions', 'status user { id }');
const organization = find('organizations', 'name slug');
const membership = find('memberships', 'role permissions user { id } organization { id }');
const invitation = find('invitations', 'status email role');
const domain = find('domains', 'name enrollmentMode');
const role = find('roles', 'key name permissions { id }');
const permission = find('permissions', 'key name');
const waitlistEntry = find('waitlistEntries', 'email providerStatus');
const message = find('messages', 'channel recipient template');
const subscription = find('billingSubscriptions', 'status grantsAccess customer { key } plan { key }');
const payment = find(
  'payments',
  'status amount { amount currency } method { last4 } invoice { id status total { amount } } customer { key }',
);

async function item(server, data) {
  const { billingSubscription } = await server.query(
    `query ($id: ID!) { billingSubscription(id: $id) { items { id status providerStatus grantsAccess endsAt trialEndsAt plan { key } } } }`,
    { id: `clerk:${data.subscription_id}` },
  );
  return billingSubscription.items.find(({ id }) => id === `clerk:${data.id}`);
}

const iso = (time) => new Date(time).toISOString();
const ownerOf = ({ payer }) => ({ key: payer.organization_id || payer.user_id });

const asUser = [user, (data) => ({ firstName: data.first_name, lastName: data.last_name })];
const asOrganization = [organization, ({ name, slug }) => ({ name, slug })];
const asMembership = [
  membership,
  (data) => ({
    role: data.role,
    permissions: data.permissions,
    user: { id: data.public_user_data.user_id },
    organization: { id: data.organization.id },
  }),
];
const asDomain = [domain, (data) => ({ name: data.name, enrollmentMode: data.enrollment_mode })];
const asRole = [
  role,
  (data) => ({ key: data.key, name: data.name, permissions: data.permissions.map(({ id }) => ({ id })) }),
];
const asPermission = [permission, ({ key, name }) => ({ key, name })];
const asWaitlistEntry = [
  waitlistEntry,
  (data) => ({ email: data.email_address, providerStatus: data.status }),
];
const sessionIs = (status) => [session, (data) => ({ status, user: { id: data.user_id } })];
const invitationIs = (status) => [
  invitation,
  (data) => ({ status, email: data.email_address, role: data.role }),
];
const subscriptionIs = (status) => [
  subscription,
  (data) => ({ status, grantsAccess: true, customer: ownerOf(data), plan: { key: data.items[0].plan.slug } }),
];
const itemIs = (status, grantsAccess, more = () => ({})) => [
  item,
  (data) => ({
    status,
    grantsAccess,
    providerStatus: data.status,
    plan: { key: data.plan.slug },
    ...more(data),
  }),
];
const paymentIs = (status, invoiceStatus) => [
  payment,
  (data) => ({
    status,
    amount: { amount: '22.00', currency: 'USD' },
    method: { last4: '4242' },
    customer: ownerOf(data),
    invoice: { id: `clerk:${data.statement_id}`, status: invoiceStatus, total: { amount: '22.00' } },
  }),
];

/** For each type: how to read its object, what that must show (null: it is gone), and the event that it emits. */
export const EVENT_EFFECTS = {
  'user.created': [...asUser, 'user.created'],
  'user.updated': [...asUser, 'user.updated'],
  'user.deleted': [user, null, 'user.deleted'],
  'session.created': [...sessionIs('ACTIVE'), 'session.created'],
  'session.pending': [...sessionIs('PENDING'), 'session.created'],
  'session.ended': [...sessionIs('ENDED'), 'session.ended'],
  'session.removed': [...sessionIs('REMOVED'), 'session.removed'],
  'session.revoked': [...sessionIs('REVOKED'), 'session.revoked'],
  'organization.created': [...asOrganization, 'organization.created'],
  'organization.updated': [...asOrganization, 'organization.updated'],
  'organization.deleted': [organization, null, 'organization.deleted'],
  'organizationMembership.created': [...asMembership, 'membership.created'],
  'organizationMembership.updated': [...asMembership, 'membership.updated'],
  'organizationMembership.deleted': [membership, null, 'membership.deleted'],
  'organizationInvitation.created': [...invitationIs('PENDING'), 'invitation.created'],
  'organizationInvitation.accepted': [...invitationIs('ACCEPTED'), 'invitation.accepted'],
  'organizationInvitation.revoked': [...invitationIs('REVOKED'), 'invitation.revoked'],
  'organizationDomain.created': [...asDomain, 'domain.created'],
  'organizationDomain.updated': [...asDomain, 'domain.updated'],
  'organizationDomain.deleted': [domain, null, 'domain.deleted'],
  'role.created': [...asRole, 'role.created'],
  'role.updated': [...asRole, 'role.updated'],
  'role.deleted': [role, null, 'role.deleted'],
  'permission.created': [...asPermission, 'permission.created'],
  'permission.updated': [...asPermission, 'permission.updated'],
  'permission.deleted': [permission, null, 'permission.deleted'],
  'waitlistEntry.created': [...asWaitlistEntry, 'waitlist_entry.created'],
  'waitlistEntry.updated': [...asWaitlistEntry, 'waitlist_entry.updated'],
  'email.created': [
    message,
    (data) => ({ channel: 'EMAIL', recipient: data.to_email_address, template: data.slug }),
    'message.created',
  ],
  'sms.created': [
    message,
    (data) => ({ channel: 'SMS', recipient: data.to_phone_number, template: data.slug }),
    'message.created',
  ],
  'subscription.created': [...subscriptionIs('ACTIVE'), 'subscription.created'],
  'subscription.updated': [...subscriptionIs('ACTIVE'), 'subscription.updated'],
  'subscription.active': [...subscriptionIs('ACTIVE'), 'subscription.created'],
  'subscription.pastDue': [...subscriptionIs('PAST_DUE'), 'subscription.created'],
  'subscriptionItem.created': [...itemIs('SCHEDULED', false), 'subscription.created'],
  'subscriptionItem.updated': [...itemIs('ACTIVE', true), 'subscription.updated'],
  'subscriptionItem.active': [...itemIs('ACTIVE', true), 'subscription.created'],
  'subscriptionItem.canceled': [
    ...itemIs('ACTIVE', true, (data) => ({ endsAt: iso(data.period_end) })),
    'subscription.created',
  ],
  'subscriptionItem.upcoming': [...itemIs('SCHEDULED', false), 'subscription.created'],
  'subscriptionItem.ended': [...itemIs('ENDED', false), 'subscription.created'],
  'subscriptionItem.abandoned': [...itemIs('ENDED', false), 'subscription.created'],
  'subscriptionItem.incomplete': [...itemIs('INCOMPLETE', false), 'subscription.created'],
  'subscriptionItem.pastDue': [...itemIs('PAST_DUE', true), 'subscription.created'],
  'subscriptionItem.freeTrialEnding': [
    ...itemIs('TRIALING', true, (data) => ({ trialEndsAt: iso(data.period_end) })),
    'subscription.trial_ending',
  ],
  'paymentAttempt.created': [...paymentIs('PENDING', 'ISSUED'), 'payment.created'],
  'paymentAttempt.updated': [...paymentIs('SUCCEEDED', 'PAID'), 'invoice.paid'],
};

/** Delivers `payload`, after `creation` if it updates or deletes, and checks its effect. */
export async function expectEffect(expect, server, payload, creation) {
  const [read, shows, eventType] = EVENT_EFFECTS[payload.type];
  if (/\.(updated|deleted)$/.test(payload.type)) {
    await server.deliver(creation);
    expect(await read(server, payload.data)).not.toBeNull();
  }
  const head = await server.runtime.events.head();

  await server.deliver(payload);

  if (shows) expect(await read(server, payload.data)).toMatchObject(shows(payload.data));
  else expect(await read(server, payload.data)).toBeNull();
  const emitted = await server.runtime.events.read({ position: { gt: head } }, 100);
  expect(emitted.map(({ type }) => type)).toContain(eventType);
  expect(await server.deliveries({ type: payload.type })).toContainEqual(
    expect.objectContaining({ status: 'APPLIED' }),
  );
}
