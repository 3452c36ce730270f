import { randomUUID } from 'node:crypto';
import type { JWTPayload } from 'jose';
import {
  clerkEvent,
  clerkItem,
  type ClerkObject,
  clerkOrganization,
  clerkPayer,
  clerkPlan,
} from '../../cli/dev/clerk-payloads.js';
import type { JsonObject } from '../../platform/json.js';
import { DAY } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import { clerk } from '../../providers/clerk/index.js';
import type { Call } from '../harness/load.js';

export const ADMIN_KEY = 'benchmark-admin-key-0123456789abcdefgh';
export const WEBHOOK_SECRET = `whsec_${Buffer.from('the secret of the benchmark').toString('base64')}`;

export const ALLOWANCE = 1_000_000_000;
export const HISTORY = 100 * DAY;

const flatFee = {
  type: 'flat_fee',
  key: 'base',
  name: 'Base',
  billingCadence: 'P1M',
  price: { type: 'flat', amount: '30' },
};
const allowance = { type: 'metered', issueAfterReset: ALLOWANCE };

export const CATALOG = {
  meters: [{ slug: 'tokens', eventType: 'completion', aggregation: 'SUM', valueProperty: '$.tokens' }],
  features: [
    { key: 'tokens', name: 'Tokens', meterSlug: 'tokens' },
    { key: 'sso', name: 'Single sign-on' },
  ],
  plans: [
    {
      key: 'pro',
      name: 'Pro',
      currency: 'USD',
      billingCadence: 'P1M',
      soldAs: [{ provider: 'clerk', externalId: 'pro' }],
      phases: [
        {
          key: 'default',
          name: 'Default',
          rateCards: [
            flatFee,
            {
              type: 'flat_fee',
              key: 'sso',
              name: 'Single sign-on',
              featureKey: 'sso',
              entitlementTemplate: { type: 'boolean' },
            },
            {
              type: 'usage_based',
              key: 'tokens',
              name: 'Tokens',
              featureKey: 'tokens',
              billingCadence: 'P1M',
              entitlementTemplate: allowance,
              price: { type: 'unit', amount: '0.002' },
            },
          ],
        },
      ],
    },
  ],
};

export function organizationOf(index: number, at: Instant): ClerkObject {
  return clerkOrganization(`org_${index}`, at, { name: `Company ${index}` });
}

export function claimsOf(index: number): JWTPayload {
  return { sub: `user_${index}`, sid: `sess_${index}`, v: 2, o: { id: `org_${index}`, rol: 'admin' } };
}

/** A customer's subscription item as it stands after a change at `changedAt`. */
export function itemOf(index: number, startedAt: Instant, changedAt: Instant, seats: number): ClerkObject {
  const period = { period_start: startedAt + 90 * DAY, period_end: startedAt + 120 * DAY };
  return clerkItem(`csub_item_${index}`, clerkPlan('pro', 'Pro', 3000), startedAt, {
    ...period,
    updated_at: changedAt,
    seats: { quantity: seats },
  });
}

let lastSeatCount = Date.now() % 1e9;

/** One that no earlier run has left in the database, so that each delivery is a real change. */
export function newSeatCount(): number {
  return ++lastSeatCount;
}

export function seatChange(index: number, seats: number): JsonObject {
  const startedAt = Math.floor(Date.now() / DAY) * DAY - HISTORY;
  const item = itemOf(index, startedAt, Date.now(), seats);
  return clerkEvent('subscriptionItem.updated', {
    ...item,
    subscription_id: `csub_${index}`,
    payer: clerkPayer(organizationOf(index, startedAt)),
  });
}

export function usageEvent(id: string, customer: number, tokens: number): JsonObject {
  return {
    specversion: '1.0',
    source: 'bench',
    id,
    type: 'completion',
    subject: `org_${customer}`,
    data: { tokens },
  };
}

export function usageBatch(customers: number, random: (limit: number) => number): JsonObject[] {
  return Array.from({ length: 100 }, () => usageEvent(randomUUID(), random(customers), 1 + random(500)));
}

/** A GraphQL call whose answer must have no errors and hold each of `expected`. */
export function graphqlCall(token: string, query: string, variables: object, ...expected: string[]): Call {
  return {
    path: '/graphql',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
    body: JSON.stringify({ query, variables }),
    isRight: (status, body) =>
      status === 200 && !body.includes('"errors"') && expected.every((part) => body.includes(part)),
  };
}

export function asAdmin(query: string, variables: object, ...expected: string[]): Call {
  return graphqlCall(ADMIN_KEY, query, variables, ...expected);
}

export function checkCall(customer: number): Call {
  const query =
    'query Check($customerKey: String!) { entitlement(customerKey: $customerKey, featureKey: "tokens") { hasAccess balance usage } }';
  const call = asAdmin(query, { customerKey: `org_${customer}` }, '"hasAccess":true');
  const addsUp = (body: string): boolean =>
    [...body.matchAll(/"(?:balance|usage)":"(\d+)"/g)].reduce(
      (total, [, part]) => total + Number(part),
      0,
    ) === ALLOWANCE;
  return { ...call, isRight: (status, body) => call.isRight(status, body) && addsUp(body) };
}

export function usageCall(events: JsonObject[]): Call {
  const headers = {
    'content-type': 'application/cloudevents-batch+json',
    authorization: `Bearer ${ADMIN_KEY}`,
  };
  return {
    path: '/api/v1/events',
    headers,
    body: JSON.stringify(events),
    isRight: (status) => status === 204,
  };
}

export function webhookCall(payload: JsonObject): Call {
  const body = JSON.stringify(payload);
  const signature = clerk.signing.sign(Buffer.from(body), WEBHOOK_SECRET, Date.now(), `msg_${randomUUID()}`);
  return {
    path: '/webhooks/clerk',
    headers: { 'content-type': 'application/json', ...signature },
    body,
    isRight: (status) => status === 200,
  };
}
