import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  clerkAmount,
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
  proPlan,
} from '../support/clerk.js';
import { NOW, startSharedServer } from '../support/server.js';
import { EVENT_EFFECTS, expectEffect } from './event-effects.js';

const STATUS_OF_ACTION = {
  created: null,
  updated: null,
  deleted: null,
  pastDue: 'past_due',
  freeTrialEnding: 'active',
};

/** An object of the event's family with ids of its own. `label` shows in a field that the test reads. */
function objectFor(type, id, label, at) {
  const [family, action] = type.split('.');
  const status = (usual) => (action in STATUS_OF_ACTION ? (STATUS_OF_ACTION[action] ?? usual) : action);
  const user = clerkUser(`user_${id}`, NOW);
  const item = clerkItem(`item_${id}`, { ...proPlan, id: `cplan_${id}_${label}`, slug: label }, at, {
    status: type === 'subscriptionItem.created' ? 'upcoming' : status('active'),
    is_free_trial: action === 'freeTrialEnding',
  });
  const builders = {
    user: () => clerkUser(id, at, { first_name: label }),
    session: () => clerkSession(id, user.id, at, { status: status('active'), user }),
    organization: () => clerkOrganization(id, at, { name: label }),
    organizationMembership: () =>
      clerkMembership(clerkOrganization(`org_${id}`, NOW), user, `org:${label}`, at),
    organizationInvitation: () =>
      clerkObject('organization_invitation', id, at, {
        organization_id: 'org_1',
        email_address: 'a@example.com',
        role: 'org:member',
        status: status('pending'),
        ...(action === 'accepted' && label === 'after' && { user_id: user.id }),
      }),
    organizationDomain: () =>
      clerkObject('organization_domain', id, at, {
        organization_id: 'org_1',
        name: 'example.com',
        enrollment_mode: label === 'before' ? 'manual_invitation' : 'automatic_invitation',
      }),
    role: () =>
      clerkObject('role', id, at, {
        key: 'org:editor',
        name: label,
        permissions: [clerkObject('permission', `perm_${id}`, at, { key: label })],
      }),
    permission: () => clerkObject('permission', id, at, { key: 'org:docs:edit', name: label }),
    waitlistEntry: () =>
      clerkObject('waitlist_entry', id, at, {
        email_address: 'b@example.com',
        status: label === 'before' ? 'pending' : 'invited',
      }),
    email: () => clerkObject('email', id, at, { to_email_address: 'c@example.com', slug: 'magic_link' }),
    sms: () =>
      clerkObject('sms_message', id, at, { to_phone_number: '+15550100', slug: 'verification_code' }),
    subscription: () => clerkSubscription(id, clerkPayer(user), [item], at, { status: status('active') }),
    subscriptionItem: () => ({ ...item, subscription_id: `csub_${id}`, payer: clerkPayer(user) }),
    paymentAttempt: () =>
      clerkPayment(id, clerkPayer(user), item, at, {
        status: action === 'updated' && label === 'after' ? 'paid' : 'pending',
        totals: { subtotal: clerkAmount(2000), tax_total: clerkAmount(200), grand_total: clerkAmount(2200) },
      }),
  };
  const object = builders[family]();
  const isTombstone = action === 'deleted' && family !== 'organizationMembership';
  return isTombstone ? { id: object.id } : object;
}

let server;
beforeAll(async () => void (server = await startSharedServer()));
afterAll(() => server.stop());

test.each(Object.keys(EVENT_EFFECTS))('%s has its effect', async (type) => {
  const id = type.replace('.', '_');
  const creation = clerkEvent(
    type.replace(/\..*/, '.created'),
    objectFor(type.replace('.deleted', '.created'), id, 'before', NOW - 2000),
  );

  await expectEffect(
    expect,
    server,
    clerkEvent(type, objectFor(type, id, 'after', NOW - 1000), NOW - 1000),
    creation,
  );
});
