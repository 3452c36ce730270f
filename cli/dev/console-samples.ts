import type { JsonObject } from '../../platform/json.js';
import type { Instant } from '../../platform/time/instant.js';
import {
  clerkEvent,
  clerkItem,
  type ClerkObject,
  clerkOrganization,
  clerkPayer,
  clerkPayment,
  clerkPlan,
} from './clerk-payloads.js';

const payer = clerkPayer(clerkOrganization('org_lighthouse', 0, { name: 'Lighthouse Studio' }));

/** Dated by real time, so that each click is newer than the last even on a test clock. */
function scaleItem(now: Instant, status: string): ClerkObject {
  const fields = {
    status,
    seats: { quantity: 25 },
    subscription_id: 'csub_lighthouse',
    payer,
    updated_at: Date.now(),
  };
  return clerkItem('csub_item_lighthouse_scale', clerkPlan('scale', 'Scale', 19_900), now, fields);
}

/** The sample company buys the Scale plan, or gives it up at once. */
export const sampleActions = new Map<string, (now: Instant) => JsonObject[]>([
  [
    'checkout',
    (now) => [
      clerkEvent('subscriptionItem.active', scaleItem(now, 'active')),
      clerkEvent(
        'paymentAttempt.updated',
        clerkPayment(`pa_checkout_${Date.now()}`, payer, scaleItem(now, 'active'), now, {
          charge_type: 'checkout',
        }),
      ),
    ],
  ],
  [
    'cancellation',
    (now) => [clerkEvent('subscriptionItem.ended', { ...scaleItem(now, 'ended'), ended_at: now })],
  ],
]);
