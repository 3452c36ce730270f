import { expect, onTestFinished, test } from 'vitest';
import { startStripe } from '../invoicing/stripe-server.js';
import { item, payer, readInvoice } from '../invoicing/support.js';
import { fakeStripe } from '../stripe/api.js';
import { startServer } from '../support/server.js';
import { syncNow } from '../support/sync.js';

test('a sync lands a missed payment on the native invoice that Stripe collects, and makes no twin', async () => {
  const stripe = await startStripe();
  onTestFinished(() => stripe.stop());
  const server = await startServer({ STRIPE_API_KEY: 'sk_test_local', STRIPE_API_URL: stripe.url });
  const customer = await payer(server, { workflow: { paymentApp: 'STRIPE' } });
  const invoice = await customer.bill(item(10));
  await expect
    .poll(async () => (await readInvoice(server, invoice)).state, { timeout: 20_000 })
    .toBe('PAYMENT_PENDING');
  const pushed = stripe.invoice((await readInvoice(server, invoice)).externalIds.invoicing);
  const api = await fakeStripe({
    invoices: [stripe.shown('Invoice', { ...pushed, status: 'paid', amount_paid: pushed.total })],
  });
  await server.restart(api.settings);

  await syncNow(server, 'stripe');

  expect(await customer.invoices()).toMatchObject([{ id: invoice.id, status: 'PAID' }]);
  expect((await server.query('{ invoices(provider: STRIPE) { totalCount } }')).invoices.totalCount).toBe(0);
  expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
});
