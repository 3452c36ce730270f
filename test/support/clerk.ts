import {
  clerkEvent as envelope,
  clerkItem,
  clerkMembership,
  clerkOrganization,
  clerkPayer,
  clerkPayment,
  clerkPlan,
  clerkSession,
  clerkSubscription,
  clerkUser,
} from '../../cli/dev/clerk-payloads.js';
import { DAY } from '../../platform/time/duration.js';
import { NOW } from './server.js';

export * from '../../cli/dev/clerk-payloads.js';

export { offSpec } from './clerk-spec.js';

/** Adds what every event of its family has: a deletion's marks, and a session's user. */
export function clerkEvent(type, data, at) {
  const [family, action] = type.split('.');
  const isTombstone = action === 'deleted' && !data.object;
  const user = family === 'session' && !data.user && clerkUser(data.user_id, 0);
  return envelope(
    type,
    { ...(isTombstone && { object: family, deleted: true }), ...(user && { user }), ...data },
    at,
  );
}

export const clerkActivity = (city) => ({
  object: 'session_activity',
  id: 'sess_activity_1',
  is_mobile: false,
  city,
});

export const EARLIER = NOW - 10 * DAY;

export const proPlan = clerkPlan('pro', 'Pro', 2000);

/** An organization with an admin and a member, which has paid for the Pro plan. Every id ends in `name`. */
export function company(name, plan = proPlan) {
  const admin = clerkUser(`user_admin_${name}`, EARLIER, {
    first_name: 'Admin',
    private_metadata: { note: 'for backends' },
  });
  const member = clerkUser(`user_member_${name}`, EARLIER, { first_name: 'Member' });
  const organization = clerkOrganization(`org_${name}`, EARLIER, {
    name: `${name} Inc`,
    private_metadata: { note: 'for backends' },
  });
  const memberships = {
    admin: clerkMembership(organization, admin, 'org:admin', EARLIER),
    member: clerkMembership(organization, member, 'org:member', EARLIER),
  };
  const payer = clerkPayer(organization);
  const item = clerkItem(`csub_item_${name}`, plan, EARLIER);
  const subscription = clerkSubscription(`csub_${name}`, payer, [item], EARLIER);
  const payment = clerkPayment(`pa_${name}`, payer, item, EARLIER);
  const identity = [
    clerkEvent('user.created', admin),
    clerkEvent('user.created', member),
    clerkEvent('session.created', clerkSession(`sess_${admin.id}`, admin.id, NOW)),
    clerkEvent('organization.created', organization),
    clerkEvent('organizationMembership.created', memberships.admin),
    clerkEvent('organizationMembership.created', memberships.member),
  ];
  const billing = [
    clerkEvent('subscription.created', subscription),
    clerkEvent('paymentAttempt.updated', payment),
  ];

  return {
    admin,
    member,
    organization,
    memberships,
    payer,
    item,
    subscription,
    payment,
    identity,
    billing,
    history: [...identity, ...billing],
    /** A `subscriptionItem.*` delivery that changes the item at `at`. */
    itemEvent: (action, at, fields = {}) =>
      clerkEvent(`subscriptionItem.${action}`, {
        ...item,
        subscription_id: subscription.id,
        payer,
        updated_at: at,
        ...fields,
      }),
  };
}
