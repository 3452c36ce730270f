import Stripe from 'stripe';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { customerOf, fee, plan } from '../subscriptions/support.js';
import { invoicePayment, stripeEvent } from '../stripe/payloads.js';
import { portalToken } from '../support/credentials.js';
import { NOW, startSharedServer } from '../support/server.js';
import { startStripe } from './stripe-server.js';
import { act, attempt, criticalOf, item, payer, perform, problemsOf, readInvoice } from './support.js';

const SECRET = 'whsec_of_the_local_stand_in';
let server, stripe;

beforeAll(async () => {
  stripe = await startStripe();
  server = await startSharedServer({
    STRIPE_API_KEY: 'sk_test_local',
    STRIPE_API_URL: stripe.url,
    STRIPE_WEBHOOK_SECRET: SECRET,
    TOLLGRAPH_STRIPE_TIMEOUT_MS: '1000',
  });
});
afterEach(() => expect(stripe.unusedFaults()).toEqual([]));
afterAll(async () => {
  await server.stop();
  stripe.stop();
});

const stripePayer = (workflow, details, profile) =>
  payer(server, { workflow: { paymentApp: 'STRIPE', ...workflow }, ...profile }, details);
const remoteOf = (invoice) => stripe.invoice(invoice.externalIds.invoicing);
const pushedFor = ({ id }) =>
  stripe.all('invoice').filter(({ metadata }) => metadata.tollgraph_invoice_id === id);

async function reach(invoice, state) {
  await expect
    .poll(async () => (await readInvoice(server, invoice, 'id state')).state, {
      timeout: 40_000,
      interval: 100,
    })
    .toBe(state);
  return readInvoice(server, invoice);
}

const issued = async (customer, ...lines) => reach(await customer.bill(...lines), 'PAYMENT_PENDING');

const TYPES = { invoice: 'Invoice', credit_note: 'CreditNote' };

async function post(type, object, second) {
  const shown = object.object in TYPES ? stripe.shown(TYPES[object.object], object) : object;
  const payload = JSON.stringify(stripeEvent(type, shown, NOW / 1000 + second));
  const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: SECRET });
  expect((await server.post('/webhooks/stripe', payload, { 'stripe-signature': signature })).status).toBe(
    200,
  );
}

async function deliver(...events) {
  for (const event of events) {
    await post(...event);
    await server.settle();
  }
}

const failedEvent = (remote) => [
  'invoice.payment_failed',
  { ...remote, status: 'open', attempt_count: 1 },
  2,
];
const paidEvent = (remote) => [
  'invoice.paid',
  {
    ...remote,
    status: 'paid',
    attempt_count: 2,
    amount_paid: remote.total,
    payments: {
      data: [
        invoicePayment({
          invoice: remote.id,
          amount_paid: remote.total,
          payment: { type: 'payment_intent', payment_intent: `pi_${remote.id}` },
        }),
      ],
    },
  },
  3,
];

test('it creates the customer once, and finalizes an invoice with our number, tax and credit', async () => {
  const customer = await stripePayer(
    {},
    { name: 'Acme', email: 'ap@acme.test' },
    { taxRates: [{ name: 'VAT', percent: 20 }] },
  );
  await customer.grant(5);
  const invoice = await issued(customer, item(10, { quantity: 3 }), item(-2));
  await issued(customer, item(1));

  const remote = remoteOf(invoice);
  expect(invoice).toMatchObject({
    status: 'PAYMENT_PROCESSING',
    total: '28.60',
    paymentUrl: remote.hosted_invoice_url,
  });
  expect(remote).toMatchObject({
    status: 'open',
    number: invoice.number,
    total: 2860,
    auto_advance: true,
  });
  expect(remote.lines.data.map(({ description, amount }) => `${description} ${amount}`)).toEqual([
    'Consulting × 3 3000',
    'Consulting -200',
    'VAT 20% 560',
    'Credit balance applied -500',
  ]);
  expect(stripe.all('customer')).toMatchObject([
    {
      name: 'Acme',
      email: 'ap@acme.test',
      metadata: { customer_key: customer.key },
      invoice_settings: { default_payment_method: 'pm_newest' },
    },
  ]);
  const creations = stripe.requests.filter(({ route }) =>
    /^POST (customers|invoices|invoiceitems|.*finalize)$/.test(route),
  );
  expect(
    creations.filter(
      ({ key, authorization }) => !key.startsWith('tollgraph-') || authorization !== 'Bearer sk_test_local',
    ),
  ).toEqual([]);
});

test('payment lands on the native invoice with no twin, in any order of deliveries', async () => {
  for (const order of ['0123', '3210', '2313']) {
    const customer = await stripePayer();
    const invoice = await issued(customer, item(10));
    const remote = remoteOf(invoice);
    const events = [
      ['invoice.created', { ...remote, status: 'draft' }, 0],
      ['invoice.finalized', remote, 1],
      failedEvent(remote),
      paidEvent(remote),
    ];
    for (const index of order) {
      await deliver(events[index]);
      if (order === '0123' && index === '2')
        expect((await readInvoice(server, invoice)).state).toBe('PAYMENT_FAILED');
    }
    expect(await customer.invoices()).toMatchObject([
      {
        id: invoice.id,
        status: 'PAID',
        payments: [{ provider: 'STRIPE', status: 'SUCCEEDED', amount: '10.00' }],
      },
    ]);
    expect((await customer.events()).filter((type) => type === 'invoice.paid')).toHaveLength(1);
  }
  expect((await server.query('{ invoices(provider: STRIPE) { totalCount } }')).invoices.totalCount).toBe(0);
  expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
});

test('a payment that is reported before the reply to finalizing is not lost', async () => {
  const customer = await stripePayer();
  stripe.spoil('POST invoices/:/finalize', async () => {
    await post(...paidEvent(stripe.invoice(stripe.all('invoice').at(-1).id)));
    await expect.poll(() => server.deliveries({ status: 'PENDING' })).toEqual([]);
  });
  await reach(await customer.bill(item(10)), 'PAID');
  expect((await customer.events()).filter((type) => /issued|paid/.test(type))).toEqual([
    'invoice.issued',
    'invoice.paid',
  ]);
});

test('timeouts, 429s and replies that are lost after success make nothing twice', async () => {
  const customer = await stripePayer();
  stripe.spoil('POST customers', 'lose reply');
  stripe.spoil('POST invoices', 'hang');
  stripe.spoil('POST invoiceitems', 'lose reply', 429);
  stripe.spoil('POST invoices/:/finalize', 'lose reply', 500);
  const invoice = await issued(customer, item(10), item(20));

  expect(pushedFor(invoice)).toHaveLength(1);
  expect(remoteOf(invoice)).toMatchObject({ status: 'open', total: 3000 });
  expect(
    stripe.all('customer').filter(({ metadata }) => metadata.customer_key === customer.key),
  ).toHaveLength(1);
  expect(invoice.validationIssues.map(({ code }) => code)).not.toContain('APP_UNREACHABLE');
});

test('a draft whose id was lost is found again after Stripe has forgotten the key', async () => {
  const customer = await stripePayer();
  stripe.spoil('POST invoices', 'lose reply', 429);
  const draft = await customer.bill(item(10));
  await server.settle();
  stripe.forgetKeys();
  expect(pushedFor(await reach(draft, 'PAYMENT_PENDING'))).toHaveLength(1);
});

test('a refusal stops the invoice with the reason, and a retry keeps its number', async () => {
  stripe.spoil('POST invoices/:/finalize', 400);
  const failed = await reach(await (await stripePayer()).bill(item(10)), 'ISSUING_FAILED');
  expect(failed.validationIssues[0]).toEqual({
    severity: 'CRITICAL',
    code: 'ISSUE_REFUSED',
    message: 'Stripe refused: Failed with 400.',
  });
  expect(failed.availableActions).toEqual(['RETRY', 'VOID']);

  const retried = await reach(await act(server, 'invoiceRetry', failed), 'PAYMENT_PENDING');
  expect([retried.number, criticalOf(retried)]).toEqual([failed.number, []]);
});

test("Stripe Tax sets the invoice's tax, which follows an edit and spares the credit balance", async () => {
  const customer = await stripePayer(
    { stripeTax: true, autoAdvance: false, collectionMethod: 'SEND_INVOICE' },
    { address: { country: 'FR' } },
  );
  await customer.grant(10);
  const draft = await reach(
    await customer.bill(item(100), item(11, { taxConfig: { behavior: 'INCLUSIVE' } })),
    'MANUAL_APPROVAL_NEEDED',
  );
  expect(draft).toMatchObject({ tax: '11.00', total: '111.00' });
  await reach(
    await act(server, 'invoiceUpdate', draft, { updateLines: [{ id: draft.lines[0].id, quantity: 2 }] }),
    'MANUAL_APPROVAL_NEEDED',
  );

  const invoice = await reach(await act(server, 'invoiceApprove', draft), 'ISSUED');
  expect(invoice).toMatchObject({ tax: '21.00', total: '221.00' });
  expect(remoteOf(invoice)).toMatchObject({
    total: 22100,
    collection_method: 'send_invoice',
    days_until_due: 30,
  });
});

test('a customer whom Stripe Tax cannot place is billed with no tax, and a warning', async () => {
  const invoice = await issued(await stripePayer({ stripeTax: true }), item(100));
  expect(invoice.total).toBe('100.00');
  expect(invoice.validationIssues[0]).toMatchObject({ severity: 'WARNING', code: 'STRIPE_TAX_FAILED' });
});

test('what is done to an invoice here is done at Stripe too', async () => {
  const customer = await stripePayer();
  const after = async (name, input) => {
    const invoice = await issued(customer, item(10));
    await act(server, name, invoice, input);
    await server.settle();
    return remoteOf(invoice);
  };
  expect((await after('invoiceVoid')).status).toBe('void');
  expect((await after('invoicePaymentReport', { trigger: 'PAYMENT_UNCOLLECTIBLE' })).status).toBe(
    'uncollectible',
  );
  expect(await after('invoicePaymentReport', { trigger: 'PAID' })).toMatchObject({
    status: 'paid',
    paid_out_of_band: true,
  });

  const draft = await reach(
    await (await stripePayer({ autoAdvance: false })).bill(item(10)),
    'MANUAL_APPROVAL_NEEDED',
  );
  await act(server, 'invoiceDelete', draft);
  await server.settle();
  expect(pushedFor(draft)).toEqual([]);
});

test('a retry charges again, and a refund is made once and shown once', async () => {
  const invoice = await issued(await stripePayer(), item(10));
  await deliver(failedEvent(remoteOf(invoice)));
  stripe.spoil('POST invoices/:/pay', 402);
  expect(criticalOf(await reach(await act(server, 'invoiceRetry', invoice), 'PAYMENT_FAILED'))).toEqual([
    'CHARGE_REFUSED',
  ]);
  await act(server, 'invoiceRetry', invoice);
  await server.settle();
  expect(remoteOf(invoice).status).toBe('paid');
  await deliver(paidEvent(remoteOf(invoice)));

  stripe.spoil('POST credit_notes', 'lose reply');
  await perform(server, 'creditNoteCreate', { invoiceId: invoice.id, amount: 4, settlement: 'REFUND' });
  await server.settle();
  const notes = stripe.all('credit_note', { invoice: invoice.externalIds.invoicing });
  expect(notes).toMatchObject([{ amount: 400, refund_amount: 400 }]);

  const refund = (id, amount) => [
    'refund.created',
    {
      id,
      status: 'succeeded',
      amount,
      currency: 'usd',
      payment_intent: `pi_${invoice.externalIds.invoicing}`,
    },
    5,
  ];
  await deliver(
    ['credit_note.created', { ...notes[0], total: 400, currency: 'usd' }, 4],
    refund('re_ours', 400),
    refund('re_dashboard', 100),
  );
  expect(await readInvoice(server, invoice, 'status refunded { amount } creditNotes { totalCount }')).toEqual(
    { status: 'PAID', refunded: '5.00', creditNotes: { totalCount: 1 } },
  );
});

test('a refund made at Stripe takes the same unused time out of the balance, until it fails', async () => {
  await applyCatalog(server, { plans: [plan('refunded', [fee(30)])] });
  const customer = await stripePayer();
  const subscriber = customerOf(server, customer.key);
  await subscriber.subscribe('refunded');
  const invoice = await reach((await customer.invoices())[0], 'PAYMENT_PENDING');
  await deliver(paidEvent(remoteOf(invoice)));
  await subscriber.act('Cancel');
  await server.settle();
  const payment_intent = `pi_${invoice.externalIds.invoicing}`;
  const refund = { id: 're_unused', amount: 2000, currency: 'usd', payment_intent };

  await deliver(['refund.created', { ...refund, status: 'succeeded' }, 5]);
  expect((await customer.credit()).available).toBe('10.00');
  await deliver(['refund.updated', { ...refund, status: 'failed' }, 6]);
  expect((await customer.credit()).available).toBe('30.00');
});

test("Stripe's copy of a reverse-charged invoice says so", async () => {
  const supplier = { name: 'Seller', address: { country: 'DE' } };
  const profile = { supplier, reverseCharge: true, footer: 'Thank you.' };
  const invoice = await issued(await stripePayer({}, { taxId: { value: 'ATU12345678' } }, profile), item(10));
  expect(remoteOf(invoice).footer).toMatch(/^Reverse charge.*\nThank you\.$/);
});

test('money that arrives after a void is flagged, and a free invoice never reaches Stripe', async () => {
  const customer = await stripePayer();
  const invoice = await issued(customer, item(10));
  await act(server, 'invoiceVoid', invoice);
  await deliver(paidEvent(remoteOf(invoice)));
  expect(criticalOf(await reach(invoice, 'VOIDED'))).toEqual(['PAID_AFTER_VOID']);
  expect(await customer.bill(item(0))).toMatchObject({ status: 'PAID', externalIds: { invoicing: null } });
});

test('a customer opens checkout and the portal for itself alone', async () => {
  const [customer, manual] = [await stripePayer(), await payer(server)];
  const token = await portalToken(server, customer.key);
  const open = (page, input, as = token) =>
    attempt(
      server,
      `stripe${page}SessionCreate`,
      { returnUrl: 'https://app.test/billing', ...input },
      'session { id url }',
      as,
    );

  const checkout = await open('Checkout', { idempotencyKey: 'k' });
  expect(checkout.session.url).toBe('https://checkout.test/1');
  expect(await open('Checkout', { idempotencyKey: 'k' })).toEqual(checkout);
  const { stripeCustomerId } = (await customer.read('stripeCustomer { stripeCustomerId }')).stripeCustomer;
  expect(stripe.all('checkout.session')).toMatchObject([
    { mode: 'setup', currency: 'usd', customer: stripeCustomerId },
  ]);

  await perform(server, 'stripeCustomerLink', { customerKey: customer.key, stripeCustomerId: 'cus_1' });
  await open('Portal');
  expect(stripe.all('billing_portal.session')).toMatchObject([
    { customer: 'cus_1', return_url: 'https://app.test/billing' },
  ]);
  expect(problemsOf(await open('Portal', { customerKey: manual.key }))).toEqual([
    'NOT_FOUND input.customerKey',
  ]);
  expect(problemsOf(await open('Portal', {}, await portalToken(server, manual.key)))).toEqual([
    'CONFLICT input.customerKey',
  ]);
  expect(problemsOf(await open('Portal', { returnUrl: 'javascript:1', configurationId: 'bpc_1' }))).toEqual([
    'INVALID input.returnUrl',
    'FORBIDDEN input.configurationId',
  ]);
  stripe.spoil('POST billing_portal/sessions', 429);
  expect(problemsOf(await open('Portal'))).toEqual(['UNAVAILABLE']);
});

const remoteCustomerOf = (invoice) => stripe.objects.get(remoteOf(invoice).customer);
const codesOf = ({ validationIssues }) => validationIssues.map(({ code }) => code);

test('a 500 that Stripe saves under a key is got over with a new key', async () => {
  stripe.spoil('POST customers', 500);
  stripe.spoil('POST invoices/:/finalize', 500);

  expect(pushedFor(await issued(await stripePayer(), item(10)))).toHaveLength(1);
});

test('lines past the 250 that Stripe takes share an item, and its tax', async () => {
  const customer = await stripePayer({ stripeTax: true }, { address: { country: 'FR' } });
  await customer.grant(1);
  const invoice = await issued(customer, ...Array(258).fill(item(1)), item('0.55'), item(-2));

  expect(invoice).toMatchObject({ tax: '25.66', total: '281.21' });
  expect(remoteOf(invoice).total).toBe(28_121);
  expect(remoteOf(invoice).lines.data).toHaveLength(250);
});

test('an attempt is no failure until Stripe says so, and a retry can fail again', async () => {
  const invoice = await issued(await stripePayer(), item(10));
  const attempted = { ...remoteOf(invoice), attempt_count: 1 };
  const stateAfter = async (type, second) => {
    await deliver([type, attempted, second]);
    return (await readInvoice(server, invoice)).state;
  };

  expect(await stateAfter('invoice.updated', 1)).toBe('PAYMENT_PENDING');
  expect(await stateAfter('invoice.payment_failed', 2)).toBe('PAYMENT_FAILED');
  await act(server, 'invoiceRetry', invoice);
  expect(await stateAfter('invoice.updated', 3)).toBe('PAYMENT_PENDING');
  expect(await stateAfter('invoice.payment_failed', 4)).toBe('PAYMENT_FAILED');
});

test('an amount below the minimum charge is flagged, on its invoice and on the one that collects it', async () => {
  const customer = await stripePayer();
  const warningOf = async (amount) =>
    (await issued(customer, item(amount))).validationIssues.find(({ code }) => code === 'STRIPE_BALANCE_USED')
      ?.message;

  expect(await warningOf('0.30')).toContain('adds 0.30 USD to the next invoice');
  expect(await warningOf(10)).toContain('charges 10.30 USD');
  expect(await warningOf(10)).toBeUndefined();
});

test("the newest card is the customer's default until they choose one, and is not pinned to the invoice", async () => {
  const customer = await stripePayer();
  const cardOfNextInvoice = async () => {
    const invoice = await issued(customer, item(10));
    expect(remoteOf(invoice).default_payment_method).toBeUndefined();
    return remoteCustomerOf(invoice).invoice_settings;
  };
  await cardOfNextInvoice();

  stripe.newestCard = 'pm_newer';
  const settings = await cardOfNextInvoice();
  expect(settings.default_payment_method).toBe('pm_newer');

  settings.default_payment_method = 'pm_chosen';
  expect((await cardOfNextInvoice()).default_payment_method).toBe('pm_chosen');
});

test('a customer that Stripe has lost is made again, and one that a wrong key hid is found again', async () => {
  const customer = await stripePayer();
  const billed = async () => remoteCustomerOf(await issued(customer, item(10)));
  const first = await billed();

  stripe.objects.delete(first.id);
  const second = await billed();
  expect(second.id).not.toBe(first.id);

  stripe.objects.set(first.id, first).set(second.id, { id: second.id, deleted: true });
  expect((await billed()).id).toBe(first.id);
});

test('a tax id reaches Stripe once, and one that it refuses is a warning', async () => {
  const business = (taxId) => stripePayer({ stripeTax: true }, { address: { country: 'FR' }, taxId });
  const customer = await business({ value: 'FR40303265045' });
  await issued(customer, item(100));
  const invoice = await issued(customer, item(100));
  expect(invoice.total).toBe('100.00');
  expect(stripe.all('tax_id', { customer: remoteOf(invoice).customer })).toMatchObject([{ type: 'eu_vat' }]);

  const taxed = await issued(await business({ type: 'siren', value: '303265045' }), item(100));
  expect(taxed.total).toBe('110.00');
  expect(codesOf(taxed)).toContain('STRIPE_TAX_ID_REFUSED');
});

test('an emailed invoice is due at Stripe when it is due here, and counts as sent when Stripe has sent it', async () => {
  const invoice = await reach(
    await (await stripePayer({ collectionMethod: 'SEND_INVOICE' })).bill(item(10)),
    'ISSUED',
  );
  const read = () => readInvoice(server, invoice, 'dueAt sentToCustomerAt');
  const { dueAt, sentToCustomerAt } = await read();
  expect(sentToCustomerAt).toBeNull();
  const daysLeft = (due, now) => Math.round((due - now) / 86_400_000);
  expect(daysLeft(remoteOf(invoice).due_date * 1000, Date.now())).toBe(daysLeft(Date.parse(dueAt), NOW));

  await deliver(['invoice.sent', remoteOf(invoice), 7]);

  expect((await read()).sentToCustomerAt).toBe(new Date(NOW + 7000).toISOString());
});
