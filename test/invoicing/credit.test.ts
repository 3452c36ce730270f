import { afterAll, beforeAll, expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { at, customerOf, fee, iso, METERING, plan, tokens } from '../subscriptions/support.js';
import { startSharedServer } from '../support/server.js';
import { act, amountsOf, item, payer, perform } from './support.js';

let server;
const big = {};
const TAXED = { taxRates: [{ name: 'VAT', percent: 20 }] };

// Each of these takes the 90.00 plan on April 1. It is now half way through April's 30 days.
beforeAll(async () => {
  server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso('04-01') });
  const plans = [plan('small', [fee(30)]), plan('big', [fee(90)]), plan('metered', [fee(10), tokens(1)])];
  await applyCatalog(server, { ...METERING, plans });
  for (const name of ['paying', 'voided', 'taxed', 'refunded']) {
    const customer = await payer(server, name === 'taxed' ? TAXED : {});
    const subscriber = customerOf(server, customer.key);
    await subscriber.subscribe('big');
    const [feeInvoice] = await customer.invoices();
    const downgrade = async () => {
      await subscriber.changeTo('small', { timing: 'IMMEDIATE' });
      return (await customer.invoices()).at(-1);
    };
    big[name] = { customer, feeInvoice, downgrade };
  }
  await server.advanceClock(at('04-16'));
});
afterAll(() => server.stop());

const pay = (invoice) => act(server, 'invoicePaymentReport', invoice, { trigger: 'PAID' });

test('excess credit is held until its fee is paid, and later invoices then use it', async () => {
  const { customer, feeInvoice, downgrade } = big.paying;
  const change = await downgrade();
  expect(change).toMatchObject({ status: 'PAID', total: '0.00', creditCarried: '30.00', payments: [] });
  expect(amountsOf(change).sort()).toEqual(['-45.00', '15.00', '30.00']);
  expect(await customer.credit()).toEqual({ available: '0.00', held: '30.00' });
  expect((await customer.bill(item(1))).total).toBe('1.00');

  await pay(feeInvoice);
  expect(await customer.credit()).toEqual({ available: '30.00', held: '0.00' });
  expect(await customer.bill(item(20))).toMatchObject({
    status: 'PAID',
    creditApplied: '20.00',
    total: '0.00',
  });
  expect(amountsOf(await customer.upcoming())).toEqual(['30.00', '-10.00']);
});

test("voiding the fee's invoice drops the held credit, and charges back the part that was used", async () => {
  const { customer, feeInvoice, downgrade } = big.voided;
  const change = await downgrade();
  await act(server, 'invoiceVoid', feeInvoice);

  expect((await customer.credit())?.held ?? '0.00').toBe('0.00');
  expect((await customer.invoices()).at(-1)).toEqual(change);
  expect((await customer.upcoming()).lines).toMatchObject([
    { total: '30.00' },
    { managedBy: 'SYSTEM', total: '15.00' },
  ]);
});

test('a credit gives back the tax that its fee was charged, whatever the rate is now', async () => {
  const { customer, feeInvoice, downgrade } = big.taxed;
  await pay(feeInvoice);
  await perform(server, 'billingProfileUpsert', {
    key: customer.key,
    taxRates: [{ name: 'VAT', percent: 10 }],
  });
  expect(amountsOf(await downgrade()).sort()).toEqual(['-54.00', '16.50', '37.50']);
  expect((await customer.credit()).available).toBe('37.50');
});

test('what a credit note has given back is not credited again', async () => {
  const { customer, feeInvoice, downgrade } = big.refunded;
  await pay(feeInvoice);
  await perform(server, 'creditNoteCreate', { invoiceId: feeInvoice.id, amount: 80, settlement: 'REFUND' });
  expect(amountsOf(await downgrade()).sort()).toEqual(['-10.00', '15.00']);
  expect(await customer.credit()).toBeUndefined();
});

test('a draft with usage waits for collection, takes one-off lines, and can be frozen early', async () => {
  const customer = await payer(server);
  const subscriber = customerOf(server, customer.key);
  await subscriber.subscribe('metered');
  await subscriber.use(5);
  await customer.add(item(100));
  await server.advanceClock(at('05-16'));
  await subscriber.use(2, '05-15');

  const [, draft, ...others] = await customer.invoices();
  expect([draft.state, draft.total, others]).toEqual(['WAITING_FOR_COLLECTION', '115.00', []]);
  expect(await act(server, 'invoiceSnapshotQuantities', draft)).toMatchObject({
    status: 'ISSUED',
    total: '117.00',
  });
});
