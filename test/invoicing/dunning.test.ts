import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { addRule, ON_LOOPBACK, startChannel } from '../notifications/support.js';
import { customerOf, fee, METERING, phase, plan, sso, tokens } from '../subscriptions/support.js';
import { portalToken } from '../support/credentials.js';
import { startSharedServer } from '../support/server.js';
import { startStripe } from './stripe-server.js';
import { act, attempt, item, now, payer, perform, problemsOf, readInvoice } from './support.js';

let server, stripe;
beforeAll(async () => {
  stripe = await startStripe();
  server = await startSharedServer({
    ...ON_LOOPBACK,
    STRIPE_API_KEY: 'sk_test_local',
    STRIPE_API_URL: stripe.url,
  });
  const open = { selfService: true, addons: [{ key: 'seat', fromPlanPhase: 'default' }] };
  await applyCatalog(server, {
    ...METERING,
    addons: [{ key: 'seat', name: 'Seat', instanceType: 'multiple', rateCards: [fee(5, { key: 'seat' })] }],
    plans: [
      plan('free', [sso], open),
      plan('pro', [fee(30), sso], open),
      plan('metered', [tokens(1)], open),
      plan('trial', [], { ...open, phases: [phase('trial', 'P14D', sso), phase('default', null, fee(30))] }),
    ],
  });
});
afterAll(async () => {
  await server.stop();
  stripe.stop();
});

const iso = (at) => new Date(at).toISOString();
const wait = async (days, more = 0) => server.advanceClock((await now(server)) + days * DAY + more);
const DECLINED = { paymentApp: 'SANDBOX', sandboxOutcome: 'PAYMENT_FAILED' };

async function subscribed(workflow) {
  const customer = await payer(server, { workflow });
  const subscriber = customerOf(server, customer.key);
  await subscriber.subscribe('pro');
  await server.settle();
  const [invoice] = await customer.invoices();
  return {
    ...customer,
    subscriber,
    invoice,
    status: async () => (await subscriber.subscription('status')).status,
    steps: async () => (await customer.events()).filter((type) => /retr|past_due|unpaid/.test(type)),
  };
}

describe('an unpaid invoice', () => {
  test('by default is not retried, and costs no access', async () => {
    const [silent, declined] = [await subscribed({ dueAfter: 'P1D' }), await subscribed(DECLINED)];
    await wait(10);
    expect([await silent.status(), await declined.status()]).toEqual(['ACTIVE', 'PAST_DUE']);
    expect([await silent.steps(), await declined.steps()]).toEqual([[], []]);
  });

  test('falls past due, warns, and ends the subscription, with a notification for each step', async () => {
    const channel = await startChannel(server);
    const eventTypes = [
      'invoice.overdue',
      'subscription.past_due',
      'subscription.ending_unpaid',
      'subscription.ended_unpaid',
    ];
    await addRule(server, 'BILLING_EVENT', [channel], { eventTypes });
    const start = await now(server);
    const customer = await subscribed({ dueAfter: 'P2D', overdueIsPastDue: true, cancelAfterPastDue: 'P7D' });
    await wait(2, -1);
    expect(await customer.status()).toBe('ACTIVE');
    await wait(7);
    expect(await customer.subscriber.subscription('status grantsAccess endsUnpaidAt')).toEqual({
      status: 'PAST_DUE',
      grantsAccess: false,
      endsUnpaidAt: iso(start + 9 * DAY),
    });
    await wait(1);
    expect(await customer.subscriber.subscription('status endsAt')).toEqual({
      status: 'ENDED',
      endsAt: iso(start + 9 * DAY),
    });
    const sent = (await channel.queued()).filter(({ data }) => data.customer.key === customer.key);
    expect(sent.map(({ type, timestamp }) => [type, (Date.parse(timestamp) - start) / DAY])).toEqual(
      [2, 2, 6, 9].map((day, index) => [eventTypes[index], day]),
    );
  });

  test('that is paid in time ends nothing, and a change of plan buys no time', async () => {
    const workflow = { ...DECLINED, cancelAfterPastDue: 'P5D' };
    const [paying, dodging] = [await subscribed(workflow), await subscribed(workflow)];
    await wait(4);
    await act(server, 'invoiceRetry', paying.invoice);
    await dodging.subscriber.changeTo('metered', { timing: 'IMMEDIATE' });
    await wait(1);
    expect([await paying.status(), await dodging.status()]).toEqual(['ACTIVE', 'ENDED']);
    expect(await dodging.steps()).toEqual([
      'subscription.past_due',
      'subscription.ending_unpaid',
      'subscription.ended_unpaid',
    ]);

    await dodging.subscriber.subscribe('metered');
    await wait(4);
    expect(await dodging.status()).not.toBe('ENDED');
  });

  test('whose time is up at the renewal ends the subscription, and no further month is billed', async () => {
    const workflow = { ...DECLINED, cancelAfterPastDue: 'P1M' };
    const [staying, changing] = [await subscribed(workflow), await subscribed(workflow)];
    await changing.subscriber.changeTo('trial', { timing: 'NEXT_BILLING_CYCLE' });
    await wait(50);
    expect(await staying.status()).toBe('ENDED');
    // The change that was scheduled is deleted.
    expect(await changing.subscriber.subscription('status')).toBeNull();
    for (const customer of [staying, changing]) {
      expect(await customer.invoices()).toHaveLength(1);
      expect((await customer.steps()).filter((type) => type.includes('ended'))).toHaveLength(1);
    }
  });

  test('follows a change of `cancelAfterPastDue`', async () => {
    const [spared, late] = [
      await subscribed({ ...DECLINED, cancelAfterPastDue: 'P2D' }),
      await subscribed(DECLINED),
    ];
    await perform(server, 'customerBillingUpdate', {
      customerKey: spared.key,
      workflow: { cancelAfterPastDue: 'P20D' },
    });
    await perform(server, 'billingProfileUpsert', { key: late.key, workflow: { cancelAfterPastDue: 'P2D' } });
    await server.settle();
    await wait(2);
    expect([await spared.status(), await late.status()]).toEqual(['PAST_DUE', 'ENDED']);
  });
});

describe('payment retries', () => {
  const attempts = async ({ invoice }) => (await readInvoice(server, invoice)).payments.length;

  test('each waits for the one before, also past the due date, until one succeeds or none is left', async () => {
    const start = await now(server);
    const workflow = { ...DECLINED, dueAfter: 'P2D', paymentRetries: ['P1D', 'P3D'] };
    const saved = await subscribed({ ...workflow, sandboxAttempts: 2 });
    const lost = await subscribed({ ...workflow, sandboxAttempts: 9 });
    await wait(3);
    expect(await readInvoice(server, saved.invoice, 'state nextRetryAt')).toEqual({
      state: 'OVERDUE',
      nextRetryAt: iso(start + 4 * DAY),
    });
    await wait(10);
    expect([await saved.status(), await attempts(saved), await lost.status(), await attempts(lost)]).toEqual([
      'ACTIVE',
      3,
      'PAST_DUE',
      3,
    ]);
    await act(server, 'invoiceRetry', lost.invoice);
    expect((await lost.steps()).filter((type) => type.startsWith('invoice'))).toEqual([
      'invoice.retry_scheduled',
      'invoice.retry_scheduled',
      'invoice.retries_exhausted',
    ]);
  });

  test('none is made for an invoice that is voided, written off, or not charged by its app', async () => {
    const paymentRetries = ['P1D'];
    const reports = [
      [DECLINED, 'VOID'],
      [DECLINED, 'PAYMENT_UNCOLLECTIBLE'],
      [{}, 'PAYMENT_FAILED'],
    ];
    const customers = [];
    for (const [workflow, trigger] of reports) {
      customers.push(await subscribed({ ...workflow, paymentRetries }));
      await act(server, 'invoicePaymentReport', customers.at(-1).invoice, { trigger });
    }
    await wait(2);
    for (const customer of customers) {
      expect((await readInvoice(server, customer.invoice, 'id nextRetryAt')).nextRetryAt).toBeNull();
      expect(await attempts(customer)).toBe(1);
    }
  });

  test('Stripe is asked to charge again', async () => {
    const customer = await payer(server, {
      workflow: { paymentApp: 'STRIPE', paymentRetries: ['P1D', 'P1D'] },
    });
    const invoice = await customer.bill(item(10));
    await expect.poll(async () => (await readInvoice(server, invoice)).state).toBe('PAYMENT_PENDING');
    const { externalIds } = await act(server, 'invoicePaymentReport', invoice, { trigger: 'PAYMENT_FAILED' });
    stripe.spoil('POST invoices/:/pay', 402);
    await wait(1);
    await expect.poll(async () => (await readInvoice(server, invoice)).state).toBe('PAYMENT_FAILED');
    await wait(1);
    await expect.poll(() => stripe.invoice(externalIds.invoicing).status).toBe('paid');
  });

  test('a schedule that would hammer a card is refused', async () => {
    for (const paymentRetries of [['PT1M'], Array(11).fill('P1D'), ['P2Y']])
      expect(
        problemsOf(await attempt(server, 'billingProfileUpsert', { workflow: { paymentRetries } })),
      ).toEqual(['INVALID input.workflow.paymentRetries']);
  });
});

describe('requirePaymentMethod', () => {
  const REQUIRED = { code: 'PAYMENT_METHOD_REQUIRED' };
  async function selfServing(paymentApp) {
    const { key } = await payer(server, { workflow: { paymentApp, requirePaymentMethod: true } });
    return { key, self: customerOf(server, key, await portalToken(server, key)) };
  }

  test('without one a customer takes only what is free, and the merchant can do anything', async () => {
    const { key, self } = await selfServing('MANUAL');
    for (const planKey of ['pro', 'metered', 'trial'])
      expect(await self.refusal('Create', { planKey })).toMatchObject(REQUIRED);
    const { id } = await self.subscribe('free');
    expect(await self.refusal('Change', { planKey: 'pro' })).toMatchObject(REQUIRED);
    expect(await self.refusal('AddonSet', { addonKey: 'seat', quantity: 1 })).toMatchObject(REQUIRED);

    await customerOf(server, key).act('AddonSet', { id, addonKey: 'seat', quantity: 3 });
    await self.act('AddonSet', { addonKey: 'seat', quantity: 2 });
    await self.act('Cancel');
  });

  test('Stripe is asked for it, but never to let a customer leave', async () => {
    const { key, self } = await selfServing('STRIPE');
    expect(await self.refusal('Create', { planKey: 'metered' })).toMatchObject(REQUIRED);
    await perform(server, 'stripePortalSessionCreate', { customerKey: key, returnUrl: 'https://app.test/' });

    stripe.spoil('GET customers/:', 401);
    expect((await self.request('Create', { planKey: 'metered' })).errors[0].extensions.code).toBe(
      'UNAVAILABLE',
    );
    await self.subscribe('metered');
    const asked = stripe.requests.length;
    await self.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
    expect(stripe.requests).toHaveLength(asked);
  });
});
