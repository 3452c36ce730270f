import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { card, entitlementOf, FEATURES, plan } from '../entitlements/support.js';
import { rebuildNow } from '../mirror/support.js';
import * as polar from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { blankDatabase } from '../support/databases.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import { restoreHere, sqlite } from './engines.js';

// This database holds deliveries that 0.1.0 misread or ignored. RECORD_DELIVERIES=1, in a checkout of 0.1.0, wrote it.

const FILE = join(import.meta.dirname, '0.1.0', 'deliveries.db.gz');
const daysAgo = (days) => NOW - days * DAY;

function subscribed(key, days, status, { lookup_key = 'pro_monthly', renewed = 10 } = {}) {
  const item = stripe.item(`si_${key}`, {
    price: stripe.price(key === 'moved' ? 'price_old' : 'price_pro', { lookup_key }),
    current_period_start: daysAgo(renewed) / 1000,
  });
  const fields = {
    customer: `cus_${key}`,
    metadata: { customer_key: key },
    status,
    items: stripe.list(item),
  };
  return stripe.stripeEvent(
    'customer.subscription.updated',
    stripe.subscription(key, fields),
    daysAgo(days) / 1000,
  );
}

function boughtAndDisputed(key, status) {
  const [customer, payment_intent] = [`cus_${key}`, `pi_${key}`];
  const lines = stripe.list(stripe.pricedLine(`il_${key}`, 'price_life'));
  const payment = { type: 'payment_intent', payment_intent };
  return [
    ['invoice.paid', stripe.invoice(key, { customer, parent: null, metadata: { customer_key: key }, lines })],
    ['charge.succeeded', stripe.charge(`ch_${key}`, { customer, payment_intent })],
    ['invoice_payment.paid', stripe.invoicePayment({ invoice: key, payment })],
    ['charge.dispute.closed', stripe.dispute(`dp_${key}`, { payment_intent, status })],
  ].map((parts) => stripe.stripeEvent(...parts));
}

function orderedAndDisputed(key, status) {
  const order = polar.oneTimeOrder(key, polar.customer(`cus_${key}`, { external_id: key }));
  const refund = polar.refund(`refund_${key}`, order, { dispute: polar.dispute(`dp_${key}`, order, status) });
  return [polar.polarEvent('order.paid', order), polar.polarEvent('refund.created', refund)];
}

/** For each customer, whether 0.1.0 gave access, and whether it is due. */
const ACCESS = {
  late: [false, true],
  lapsed: [true, false],
  moved: [false, true],
  won: [false, true],
  lost: [false, false],
  polar_won: [false, true],
  polar_lost: [false, false],
};

async function expectAccess(server, column) {
  for (const [key, row] of Object.entries(ACCESS)) {
    const { hasAccess } = await entitlementOf(server, 'sso', key).read('hasAccess');
    expect([key, hasAccess]).toEqual([key, row[column]]);
  }
}

test.runIf(process.env.RECORD_DELIVERIES)('records the deliveries', async () => {
  const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL: await blankDatabase() });
  const soldAs = [
    { provider: 'stripe', externalId: 'pro_monthly' },
    { provider: 'stripe', externalId: 'price_life' },
    { provider: 'polar', externalId: 'prod_life' },
  ];
  await applyCatalog(server, {
    ...FEATURES,
    plans: [plan('pro', [card('sso', { type: 'boolean' })], { soldAs })],
  });
  await deliverFrom(
    server,
    'stripe',
    subscribed('late', 10, 'active'),
    subscribed('late', 1, 'past_due'),
    subscribed('lapsed', 9, 'past_due'),
    subscribed('lapsed', 1, 'past_due', { renewed: 1 }),
    subscribed('moved', 10, 'active'),
    subscribed('moved', 5, 'active', { lookup_key: null }),
    ...boughtAndDisputed('won', 'won'),
    ...boughtAndDisputed('lost', 'lost'),
  );
  await deliverFrom(
    server,
    'polar',
    ...orderedAndDisputed('polar_won', 'won'),
    ...orderedAndDisputed('polar_lost', 'lost'),
  );
  await expectAccess(server, 0);
  writeFileSync(FILE, gzipSync(sqlite.dump(server.environment.DATABASE_URL), { level: 9 }), { flag: 'wx' });
});

test('a rebuild corrects the grace, lookup keys, purchases and disputes that 0.1.0 stored', async () => {
  const DATABASE_URL = await restoreHere(sqlite, gunzipSync(readFileSync(FILE)));
  const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL });
  expect(await server.query('{ isRebuildDue }')).toEqual({ isRebuildDue: true });
  expect(await everythingStored(server)).toContain('customer_email_address');

  expect(await rebuildNow(server)).toMatchObject({ deliveriesRequeued: 2, failures: [] });

  await expectAccess(server, 1);
  expect(
    await server.query(`{
      isRebuildDue
      late: billingSubscription(id: "stripe:late") { pastDueAt }
      lapsed: billingSubscription(id: "stripe:lapsed") { pastDueAt }
      moved: billingSubscription(id: "stripe:moved") { plan { key } }
      unmatchedSubscriptions { totalCount }
      payment(id: "stripe:pi_lost") { dispute { status } customer { key } }
      stripe: purchase(id: "stripe:lost") { status }
      polar: purchase(id: "polar:polar_lost") { status }
    }`),
  ).toEqual({
    isRebuildDue: false,
    late: { pastDueAt: new Date(daysAgo(1)).toISOString() },
    lapsed: { pastDueAt: new Date(daysAgo(9)).toISOString() },
    moved: { plan: { key: 'pro' } },
    unmatchedSubscriptions: { totalCount: 0 },
    payment: { dispute: { status: 'LOST' }, customer: { key: 'lost' } },
    stripe: { status: 'CHARGED_BACK' },
    polar: { status: 'CHARGED_BACK' },
  });
  expect(await everythingStored(server)).not.toContain('customer_email_address');

  await server.advanceClock(NOW + 2 * DAY);
  expect(await entitlementOf(server, 'sso', 'late').read('hasAccess')).toEqual({ hasAccess: false });
});
