import {
  customer,
  day,
  grant,
  listedGrant,
  listedSubscription,
  meter,
  order,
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

/** It has ties, snapshots that leave things out, a deletion, and a customer who is linked late. */
export const tangledHistory = [
  ...purchase(first),
  polarEvent('subscription.created', second({ status: 'incomplete' })),
  polarEvent('subscription.active', second()),
  polarEvent('subscription.updated', second({ seats: 2, modified_at: day(1) })),
  polarEvent('subscription.updated', second({ seats: 4, modified_at: day(1) })),
  polarEvent(
    'subscription.past_due',
    subscription('sub_due', unlinked, { status: 'past_due', past_due_at: day(9), modified_at: day(1) }),
  ),
  polarEvent(
    'subscription.created',
    subscription('sub_own', unlinked, { metadata: { organizationId: 'org_own' } }),
  ),
  polarEvent('order.created', renewal({ status: 'pending' })),
  polarEvent('order.paid', renewal({ subscription: second() })),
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
