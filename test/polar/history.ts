import {
  benefit,
  creditBenefit,
  customer,
  day,
  dispute,
  grant,
  listedGrant,
  listedSubscription,
  member,
  meter,
  oneTimeOrder,
  order,
  orderedSubscription,
  polarEvent,
  purchase,
  refund,
  seat,
  stateEvent,
  subscription,
} from './payloads.js';

const first = customer('cus_1', { external_id: 'user_1' });
const unlinked = customer('cus_2');
const linked = { ...unlinked, external_id: 'org_2', modified_at: day(3) };
const second = (fields) => subscription('sub_2', unlinked, fields);
const renewal = (fields) => order('order_2', unlinked, { subscription_id: 'sub_2', ...fields });
const overdue = (at, fields) =>
  subscription('sub_due', unlinked, {
    status: 'past_due',
    past_due_at: day(8),
    modified_at: day(at),
    ...fields,
  });
const keyless = customer('cus_3');
const once = (id, fields) => oneTimeOrder(id, keyless, { metadata: { customer_key: 'org_3' }, ...fields });
const team = customer('cus_4', { type: 'team', external_id: 'org_4' });
const teamGrant = (key, role) =>
  polarEvent(
    'benefit_grant.created',
    grant(`grant_${key}`, team, { order_id: 'order_team', member: member(team, key, role) }),
  );

/** Purchases that stand, are paid back and are disputed, seats of a team, and benefits that change their names. */
const oneTimeHistory = [
  polarEvent('order.created', once('order_kept', { status: 'pending' })),
  polarEvent('order.paid', once('order_kept', { modified_at: day(1) })),
  polarEvent('order.paid', once('order_refunded')),
  polarEvent(
    'refund.created',
    refund('refund_all', once('order_refunded'), { amount: 1650, tax_amount: 175 }),
  ),
  polarEvent('order.paid', once('order_disputed')),
  ...['early_warning', 'prevented'].map((status, at) =>
    polarEvent(
      'refund.updated',
      refund('refund_disputed', once('order_disputed'), {
        modified_at: day(at + 1),
        dispute: dispute('dispute_1', once('order_disputed'), status, { modified_at: day(at + 1) }),
      }),
    ),
  ),
  polarEvent('order.paid', oneTimeOrder('order_team', team, { seats: 2 })),
  polarEvent('customer_seat.claimed', seat('seat_team', { order_id: 'order_team', status: 'claimed' })),
  teamGrant('user_owner', 'owner'),
  teamGrant('user_member', 'member'),
  polarEvent('benefit.updated', benefit('ben_sso', { metadata: { feature: 'saml' }, modified_at: day(6) })),
  polarEvent('benefit.created', creditBenefit('ben_credits', 'meter_calls')),
];

/** It has ties, snapshots that leave things out, a deletion, and a customer who is linked late. */
export const tangledHistory = [
  ...purchase(first),
  ...oneTimeHistory,
  polarEvent('subscription.created', second({ status: 'incomplete' })),
  polarEvent('subscription.active', second()),
  polarEvent('subscription.updated', second({ seats: 2, modified_at: day(1) })),
  polarEvent('subscription.updated', second({ seats: 4, modified_at: day(1) })),
  polarEvent('subscription.past_due', overdue(1, { past_due_at: day(1) })),
  polarEvent('subscription.active', overdue(2, { status: 'active', past_due_at: null })),
  polarEvent('subscription.past_due', overdue(8)),
  polarEvent('subscription.updated', overdue(9)),
  polarEvent(
    'subscription.created',
    subscription('sub_own', unlinked, { metadata: { organizationId: 'org_own' } }),
  ),
  polarEvent('order.created', renewal({ status: 'pending' })),
  polarEvent('order.paid', renewal({ subscription: orderedSubscription(second()) })),
  polarEvent('refund.created', refund('refund_2', renewal(), { status: 'pending' })),
  polarEvent('refund.updated', refund('refund_2', renewal())),
  polarEvent('benefit_grant.created', grant('grant_2', unlinked, { subscription_id: 'sub_2' })),
  polarEvent('customer_seat.claimed', seat('seat_2', { order_id: 'order_2', status: 'claimed' })),
  stateEvent(unlinked, day(2), {
    subscriptions: [listedSubscription('sub_2', { modified_at: day(1) }), listedSubscription('sub_own')],
    meters: [meter('meter_calls', 10, 1)],
  }),
  polarEvent('customer.updated', linked),
  stateEvent(linked, day(4), {
    subscriptions: [listedSubscription('sub_2', { modified_at: day(1) })],
    grants: [listedGrant('grant_2')],
    meters: [meter('meter_calls', 10, 3)],
  }),
  polarEvent('customer.deleted', {
    ...first,
    external_id: null,
    metadata: { __external_id: 'user_1' },
    modified_at: day(5),
    deleted_at: day(5),
  }),
  stateEvent({ ...first, external_id: null, modified_at: day(5), deleted_at: day(5) }, day(5)),
];
