import Stripe from 'stripe';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import { customer, invoice, stripeEvent, subscription, uncheckedEvent } from './payloads.js';

const SECRET = WEBHOOK_SECRETS.STRIPE_WEBHOOK_SECRET;
const NEXT_SECRET = 'whsec_the_secret_that_comes_next';
const now = () => Math.floor(Date.now() / 1000);

let server;
beforeAll(
  async () => void (server = await startSharedServer({ STRIPE_WEBHOOK_SECRET: `${SECRET},${NEXT_SECRET}` })),
);
afterAll(() => server.stop());

const signed = (payload, options) =>
  Stripe.webhooks.generateTestHeaderString({ payload, secret: SECRET, ...options });
const post = (body, header = signed(body)) =>
  server.post('/webhooks/stripe', body, { 'stripe-signature': header });

// Spacing and escapes that would not survive being parsed and written again.
const body = () =>
  JSON.stringify(stripeEvent('customer.created', customer('cus_1')), null, 3).replace('Name', '\\u004eäme');

test.each([
  ['the first secret', (text) => signed(text), 200],
  ['the second secret', (text) => signed(text, { secret: NEXT_SECRET }), 200],
  ['one good signature among several', (text) => signed(text).replace(',', ',v1=00,v0=00,'), 200],
  ['another secret', (text) => signed(text, { secret: 'whsec_someone_else' }), 401],
  ['another body', (text) => signed(`${text} `), 401],
  ['an old time', (text) => signed(text, { timestamp: now() - 400 }), 401],
  ['the test scheme', (text) => signed(text, { scheme: 'v0' }), 401],
  ['no signature', () => `t=${now()}`, 401],
])("a body that Stripe's library signed with %s", async (_case, headerFor, status) => {
  const text = body();

  expect((await post(text, headerFor(text))).status).toBe(status);
});

test('a repeat is told by the id in its body', async () => {
  const text = body();
  const first = await (await post(text)).json();

  expect(await (await post(text, signed(text, { timestamp: now() - 5 }))).json()).toEqual({
    id: first.id,
    duplicate: true,
  });
});

test.each([
  [
    'a new field',
    'customer.subscription.updated',
    subscription('sub_1', { novelty: { deep: [1] } }),
    'APPLIED',
    null,
  ],
  ['a new event type', 'invoice.reimagined', invoice('in_1'), 'IGNORED', null],
  ['a preview with no id', 'invoice.upcoming', invoice(undefined), 'IGNORED', null],
  [
    'a null that does no harm',
    'invoice.paid',
    invoice('in_1', { lines: null, subtotal: null }),
    'APPLIED',
    null,
  ],
  ['a null total', 'invoice.paid', invoice('in_1', { total: null }), 'FAILED', 'data.object.total'],
  [
    'a retyped period',
    'invoice.paid',
    invoice('in_1', { period_end: 'soon' }),
    'FAILED',
    'data.object.period_end',
  ],
])('%s gets 200, and is applied or fails by naming the field', async (_case, type, object, status, field) => {
  const response = await post(JSON.stringify(uncheckedEvent(type, object)));
  await server.settle();

  expect(response.status).toBe(200);
  expect((await server.deliveries())[0]).toMatchObject({
    status,
    error: field && expect.stringContaining(field),
  });
});
