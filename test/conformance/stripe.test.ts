import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { iso } from '../stripe/payloads.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import { casesIn, hasCases, readCase, readCaseText } from './cases.js';

const MONEY = '{ amount currency }';
const SELECTIONS = {
  subscription: `billingSubscription(id: $id) { status customer { key } currentPeriod { from to } trialEndsAt endsAt items { quantity price ${MONEY} } }`,
  invoice: `invoice(id: $id) { status customer { key } total ${MONEY} period { from to } lines { nodes { quantity total ${MONEY} } } }`,
};

const period = (from, to) => ({ from: iso(from), to: iso(to) });
const [free, yen] = [
  { amount: '0.00', currency: 'USD' },
  { amount: '300', currency: 'JPY' },
];
const buyer = { key: 'edf4e2bc-9641-4c51-92b8-4e5ced56f2e2' };

const trialInvoice = {
  status: 'PAID',
  customer: { key: 'stripe:cus_n284gah0ahmg7v' },
  total: free,
  period: period(1677833999, 1680425999),
  lines: { nodes: [{ quantity: '11', total: free }] },
};

/** In the order in which they are sent. */
const EXPECTED = {
  '2020-03-02.customer.subscription.created': {
    status: 'ACTIVE',
    customer: { key: '35' },
    currentPeriod: period(1623148918, 1625740918),
    items: [{ quantity: '1', price: free }, { quantity: null }],
  },
  '2020-03-02.customer.subscription.deleted': {
    status: 'ENDED',
    customer: { key: '35' },
    currentPeriod: period(1623148918, 1625740918),
    endsAt: iso(1623149102),
    items: [{ quantity: '1', price: free }],
  },
  '2020-03-02.customer.subscription.updated': {
    status: 'ACTIVE',
    customer: { key: '35' },
    currentPeriod: period(1618980344, 1621572344),
    items: [{ quantity: '1', price: free }],
  },
  '2022-11-15.customer.subscription.created': {
    status: 'TRIALING',
    customer: { key: 'stripe:cus_7ew5xeo535lru2' },
    currentPeriod: period(1677834419, 1680426419),
    trialEndsAt: iso(1680426419),
    items: [{ quantity: '10', price: { amount: '70.00', currency: 'USD' } }],
  },
  '2022-11-15.invoice.created': trialInvoice,
  '2022-11-15.invoice.paid': trialInvoice,
  '2025-08-27.basil.customer.subscription.created': {
    status: 'ACTIVE',
    customer: buyer,
    currentPeriod: period(1756995308, 1759587308),
    items: [{ quantity: '1', price: yen }],
  },
  '2025-08-27.basil.invoice.payment_succeeded': {
    status: 'PAID',
    customer: buyer,
    total: yen,
    period: period(1756995308, 1759587308),
    lines: { nodes: [{ quantity: '1', total: yen }] },
  },
};

const pathOf = (name) => `captured/stripe/${name}.json`;

describe.skipIf(!hasCases)("Stripe's captured events", () => {
  let server;
  beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
  afterAll(() => server.stop());

  test('are all covered', () => {
    expect(casesIn('captured/stripe').sort()).toEqual(Object.keys(EXPECTED).map(pathOf));
  });

  test.each(Object.keys(EXPECTED))('%s has its status, amounts, period and owner', async (name) => {
    const { id, object } = readCase(pathOf(name)).data.object;

    await deliverFrom(server, 'stripe', readCaseText(pathOf(name)));

    expect((await server.deliveries())[0].status).toBe('APPLIED');
    const { it } = await server.query(`query ($id: ID!) { it: ${SELECTIONS[object]} }`, {
      id: `stripe:${id}`,
    });
    expect(it).toMatchObject(EXPECTED[name]);
  });
});
