import type { JsonObject } from '../../platform/json.js';
import { DAY } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import {
  clerkEvent,
  clerkItem,
  clerkMembership,
  clerkObject,
  clerkOrganization,
  clerkPayer,
  clerkPayment,
  clerkPlan,
  clerkSession,
  clerkSubscription,
  clerkUser,
} from './clerk-payloads.js';

/** Whom the printed token signs in. */
export const SAMPLE_CLAIMS = {
  sub: 'user_owner',
  sid: 'sess_owner',
  v: 2,
  o: { id: 'org_lighthouse', rol: 'admin', slg: 'lighthouse' },
};

const seatTiers = [
  { starts_at_block: 1, ends_after_block: 5, amount_per_block: 0, currency: 'USD' },
  { starts_at_block: 6, ends_after_block: null, amount_per_block: 800, currency: 'USD' },
];
const team = clerkPlan('team', 'Team', 4900, {
  unit_prices: [{ name: 'seats', block_size: 1, tiers: seatTiers }],
});
const solo = clerkPlan('solo', 'Solo', 1200);

/** Two months in the life of a small SaaS company, as Clerk would have told it. */
export function sampleHistory(now: Instant): JsonObject[] {
  const ago = (days: number): Instant => now - days * DAY;
  const owner = clerkUser('user_owner', ago(50), {
    first_name: 'Sample',
    last_name: 'Owner',
    email: 'owner@lighthouse.example',
  });
  const engineer = clerkUser('user_engineer', ago(44), {
    first_name: 'Sample',
    last_name: 'Engineer',
    email: 'engineer@lighthouse.example',
  });
  const baker = clerkUser('user_baker', ago(35), {
    first_name: 'Sample',
    last_name: 'Baker',
    email: 'baker@ovenbird.example',
  });
  const freelancer = clerkUser('user_freelancer', ago(4), {
    first_name: 'Sample',
    last_name: 'Freelancer',
    email: 'freelancer@example.com',
  });
  const lighthouse = clerkOrganization('org_lighthouse', ago(50), {
    name: 'Lighthouse Studio',
    slug: 'lighthouse',
    created_by: owner.id,
  });
  const ovenbird = clerkOrganization('org_ovenbird', ago(35), {
    name: 'Ovenbird Bakery',
    slug: 'ovenbird',
    created_by: baker.id,
  });

  const firstMonth = clerkItem('csub_item_lighthouse', team, ago(42), { seats: { quantity: 5 } });
  const renewed = { ...firstMonth, updated_at: ago(12), period_start: ago(12), period_end: ago(-18) };
  const bakery = clerkItem('csub_item_ovenbird', team, ago(31), { seats: { quantity: 3 } });
  const overdue = {
    ...bakery,
    status: 'past_due',
    updated_at: ago(1),
    period_start: ago(1),
    period_end: ago(-29),
  };
  const trial = clerkItem('csub_item_freelancer', solo, ago(4), {
    is_free_trial: true,
    period_end: ago(-10),
  });
  const declined = {
    status: 'failed',
    paid_at: null,
    failed_at: ago(1),
    failed_reason: { code: 'card_declined', decline_code: 'insufficient_funds' },
  };
  const invitation = {
    organization_id: lighthouse.id,
    email_address: 'designer@lighthouse.example',
    role: 'org:member',
    status: 'pending',
  };

  return [
    ...[owner, engineer, baker, freelancer].map((user) => clerkEvent('user.created', user)),
    ...[lighthouse, ovenbird].map((organization) => clerkEvent('organization.created', organization)),
    clerkEvent('organizationMembership.created', clerkMembership(lighthouse, owner, 'org:admin', ago(50))),
    clerkEvent(
      'organizationMembership.created',
      clerkMembership(lighthouse, engineer, 'org:member', ago(44)),
    ),
    clerkEvent('organizationMembership.created', clerkMembership(ovenbird, baker, 'org:admin', ago(35))),
    clerkEvent(
      'subscription.created',
      clerkSubscription('csub_lighthouse', clerkPayer(lighthouse), [firstMonth], ago(42)),
    ),
    clerkEvent(
      'paymentAttempt.updated',
      clerkPayment('pa_lighthouse_1', clerkPayer(lighthouse), firstMonth, ago(42), {
        charge_type: 'checkout',
      }),
    ),
    clerkEvent(
      'subscription.created',
      clerkSubscription('csub_ovenbird', clerkPayer(ovenbird), [bakery], ago(31)),
    ),
    clerkEvent(
      'paymentAttempt.updated',
      clerkPayment('pa_ovenbird_1', clerkPayer(ovenbird), bakery, ago(31), { charge_type: 'checkout' }),
    ),
    clerkEvent('subscriptionItem.updated', {
      ...renewed,
      subscription_id: 'csub_lighthouse',
      payer: clerkPayer(lighthouse),
    }),
    clerkEvent(
      'paymentAttempt.updated',
      clerkPayment('pa_lighthouse_2', clerkPayer(lighthouse), renewed, ago(12)),
    ),
    clerkEvent(
      'subscription.created',
      clerkSubscription('csub_freelancer', clerkPayer(freelancer), [trial], ago(4)),
    ),
    clerkEvent(
      'organizationInvitation.created',
      clerkObject('organization_invitation', 'orginv_designer', ago(2), invitation),
    ),
    clerkEvent(
      'paymentAttempt.updated',
      clerkPayment('pa_ovenbird_2', clerkPayer(ovenbird), overdue, ago(1), declined),
    ),
    clerkEvent('subscriptionItem.pastDue', {
      ...overdue,
      subscription_id: 'csub_ovenbird',
      payer: clerkPayer(ovenbird),
    }),
    clerkEvent('session.created', clerkSession(SAMPLE_CLAIMS.sid, owner.id, now)),
  ];
}
