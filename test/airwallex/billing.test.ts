import { createHmac } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import {
  airwallexEvent,
  invoice,
  iso,
  purchase,
  stamp,
  subscription,
  T0,
  T1,
  transaction,
} from './payloads.js';

let server;
beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
afterAll(() => server.stop());

const deliver = (...events) => deliverFrom(server, 'airwallex', ...events);
const read = async (root, id, fields) =>
  (await server.query(`{ it: ${root}(id: "airwallex:${id}") { ${fields} } }`)).it;

test.each([
  ['the secret and the time in milliseconds', {}, 200],
  ['another secret', { secret: 'the-secret-of-someone-else' }, 401],
  ['an old time', { at: Date.now() - 400_000 }, 401],
  ['the time in seconds', { at: Math.floor(Date.now() / 1000) }, 401],
])(
  'a body signed with %s',
  async (_case, { secret = WEBHOOK_SECRETS.AIRWALLEX_WEBHOOK_SECRET, at = Date.now() }, status) => {
    const body = JSON.stringify(airwallexEvent('payout.paid', {}), null, 3);
    const signature = createHmac('sha256', secret).update(`${at}${body}`).digest('hex');

    const response = await server.post('/webhooks/airwallex', body, {
      'x-timestamp': String(at),
      'x-signature': signature,
    });

    expect(response.status).toBe(status);
  },
);

test('a purchase arrives whole, and belongs to the user that its subscription names', async () => {
  await deliver(...purchase());

  const owner = { customer: { key: 'user_1' } };
  expect(
    await read(
      'billingSubscription',
      'sub_1',
      'status grantsAccess currentPeriod { from to } customer { key }',
    ),
  ).toEqual({
    ...owner,
    status: 'ACTIVE',
    grantsAccess: true,
    currentPeriod: { from: iso(T0), to: iso(T1) },
  });
  expect(
    await read('invoice', 'inv_1', 'status total { amount } refunded { amount } customer { key }'),
  ).toEqual({
    ...owner,
    status: 'PAID',
    total: { amount: '59.97' },
    refunded: { amount: '10.10' },
  });
  expect(await read('payment', 'txn_1', 'status amount { amount } invoice { id } customer { key }')).toEqual({
    ...owner,
    status: 'SUCCEEDED',
    amount: { amount: '59.97' },
    invoice: { id: 'airwallex:inv_1' },
  });
  expect(await read('payment', 'txn_2', 'id')).toBeNull();
  expect(await read('creditNote', 'cn_1', 'status total { amount } customer { key }')).toEqual({
    ...owner,
    status: 'ISSUED',
    total: { amount: '10.10' },
  });
  expect(await read('checkout', 'bco_1', 'status customer { key }')).toEqual({
    ...owner,
    status: 'COMPLETED',
  });
  expect(
    await server.query(
      '{ aggregationFailures { nodes { failedEventCount samples { eventId code source message } } } }',
    ),
  ).toEqual({
    aggregationFailures: {
      nodes: [
        {
          failedEventCount: 7,
          samples: [
            { eventId: 'call-1', code: 'validation_error', source: 'properties', message: 'No tokens' },
          ],
        },
      ],
    },
  });
  expect(await everythingStored(server)).not.toContain('secret-link');
});

test.each([
  ['PENDING', 'SCHEDULED', false],
  ['IN_TRIAL', 'TRIALING', true],
  ['UNPAID', 'PAST_DUE', false],
  ['CANCELLED', 'ENDED', false],
  ['FROZEN', 'UNKNOWN', false],
])('a subscription that is %s is %s', async (providerStatus, status, grantsAccess) => {
  await deliver(
    airwallexEvent('subscription.modified', subscription(providerStatus, { status: providerStatus })),
  );

  expect(await read('billingSubscription', providerStatus, 'status providerStatus grantsAccess')).toEqual({
    status,
    providerStatus,
    grantsAccess,
  });
});

test('the payloads of versions up to 2025-04-25 are read too', async () => {
  const older = {
    customer_id: 'cus_old',
    currency: 'JPY',
    total_amount: 500,
    period_start_at: stamp(T0),
    period_end_at: stamp(T1),
  };
  const terms = {
    current_period_start_at: stamp(T0),
    current_period_end_at: stamp(T1),
    trial_end_at: stamp(T1),
    cancel_at: stamp(T1 + DAY),
  };
  await deliver(
    airwallexEvent('subscription.updated', {
      object: { id: 'sub_old', status: 'IN_TRIAL', customer_id: 'cus_old', ...terms },
    }),
    airwallexEvent('invoice.paid', {
      object: { id: 'inv_paid', status: 'PAID', subscription_id: 'sub_old', ...older },
    }),
    airwallexEvent('invoice.sent', {
      object: { id: 'inv_paid', status: 'SENT', subscription_id: 'sub_old', ...older },
    }),
    airwallexEvent('invoice.payment_failed', {
      object: { id: 'inv_failed', status: 'PAYMENT_FAILED', ...older },
    }),
  );

  expect(
    await read(
      'billingSubscription',
      'sub_old',
      'currentPeriod { from to } trialEndsAt endsAt customer { key }',
    ),
  ).toEqual({
    currentPeriod: { from: iso(T0), to: iso(T1) },
    trialEndsAt: iso(T1),
    endsAt: iso(T1 + DAY),
    customer: { key: 'airwallex:cus_old' },
  });
  expect(await read('invoice', 'inv_paid', 'status total { amount currency } period { to }')).toEqual({
    status: 'PAID',
    total: { amount: '500', currency: 'JPY' },
    period: { to: iso(T1) },
  });
  expect(await read('invoice', 'inv_failed', 'status')).toEqual({ status: 'UNCOLLECTIBLE' });
});

test.each([
  ['12345678901234567.89', '12345678901234567.89'],
  ['0.1', '0.10'],
  ['1.005', '1.005'],
  ['1.5E2', '150.00'],
])('the JSON number %s is the amount %s', async (digits, amount) => {
  const event = airwallexEvent('invoice.finalized', invoice(`inv_${digits}`, { total_amount: 'DIGITS' }));
  await deliver(JSON.stringify(event).replace('"DIGITS"', digits));

  expect(await read('invoice', `inv_${digits}`, 'total { amount }')).toEqual({ total: { amount } });
});

test("the event's time decides, since updated_at can stand still", async () => {
  await deliver(
    airwallexEvent('subscription.active', subscription('sub_back'), T0 + 2000),
    airwallexEvent('subscription.unpaid', subscription('sub_back', { status: 'UNPAID' }), T0 + 1000),
  );

  expect(await read('billingSubscription', 'sub_back', 'status')).toEqual({ status: 'ACTIVE' });
});

test('with no API key, plan_key in the metadata names the catalog plan and gives its entitlements', async () => {
  const rateCards = [
    { key: 'sso', name: 'SSO', featureKey: 'sso', entitlementTemplate: { type: 'boolean' } },
  ];
  await applyCatalog(server, {
    features: [{ key: 'sso', name: 'SSO' }],
    plans: [
      {
        key: 'team',
        name: 'Team',
        billingCadence: 'P1M',
        phases: [{ key: 'default', name: 'Default', rateCards }],
      },
    ],
  });

  await deliver(
    airwallexEvent(
      'subscription.active',
      subscription('sub_keyed', { metadata: { plan_key: 'team', organisation_id: 'org_1' } }),
    ),
  );

  expect(
    await read(
      'billingSubscription',
      'sub_keyed',
      'plan { key } customer { entitlement(featureKey: "sso") { hasAccess } }',
    ),
  ).toEqual({
    plan: { key: 'team' },
    customer: { entitlement: { hasAccess: true } },
  });
});

test.each([
  [
    'a null amount',
    airwallexEvent('invoice.finalized', invoice('inv_null', { total_amount: null })),
    'data.total_amount',
  ],
  [
    'a nested null',
    airwallexEvent('invoice.sent', { object: invoice('inv_null', { currency: null }) }),
    'data.object.currency',
  ],
  [
    'a new sort of transaction',
    airwallexEvent('billing_transaction.created', transaction('txn_new', { type: 'DISPUTE' })),
    'data.type',
  ],
])('%s fails by naming the field', async (_case, event, field) => {
  await deliver(event);

  expect((await server.deliveries())[0]).toMatchObject({
    status: 'FAILED',
    error: expect.stringContaining(field),
  });
});
