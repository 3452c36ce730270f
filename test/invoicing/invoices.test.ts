import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import { startSharedServer } from '../support/server.js';
import {
  act,
  amountsOf,
  attempt,
  criticalOf,
  item,
  now,
  payer,
  perform,
  plain,
  problemsOf,
  readInvoice,
} from './support.js';

let server;
beforeAll(async () => (server = await startSharedServer()));
afterAll(() => server.stop());

const iso = (at) => new Date(at).toISOString();
const wait = async (span) => server.advanceClock((await now(server)) + span);
const report = (invoice, trigger, input) =>
  act(server, 'invoicePaymentReport', invoice, { trigger, ...input });
const refusal = async (name, input) => problemsOf(await attempt(server, name, input));
const VAT = { name: 'VAT', percent: '19', country: 'DE' };
const GERMAN = { name: 'Käufer GmbH', address: { country: 'DE' } };

describe('issuing', () => {
  test('with no setup, an invoice is issued at once with warnings, waits to be paid, and falls overdue', async () => {
    await perform(server, 'pendingLinesCreate', {
      customerKey: 'new',
      currency: 'jpy',
      lines: [item('100.5', { quantity: 3 })],
    });
    const { invoices } = await perform(
      server,
      'invoicePendingLines',
      { customerKey: 'new' },
      'invoices { id }',
    );
    const invoice = await readInvoice(server, invoices[0]);

    expect(invoice).toMatchObject({ number: 'INV-000001', status: 'ISSUED', total: '302', payments: [] });
    expect(invoice.availableActions).toEqual(['VOID', 'REPORT_PAYMENT']);
    expect(invoice.validationIssues).toContainEqual(expect.objectContaining({ code: 'SUPPLIER_MISSING' }));
    expect(criticalOf(invoice)).toEqual([]);
    await wait(30 * DAY - 1);
    expect((await readInvoice(server, invoice)).status).toBe('ISSUED');
    await wait(1);
    expect((await readInvoice(server, invoice)).status).toBe('OVERDUE');
    expect((await act(server, 'invoiceVoid', invoice)).status).toBe('VOIDED');
  });

  test('tax is added or included by rate, and a tiered line shows its working', async () => {
    const customer = await payer(
      server,
      { taxRates: [VAT, { ...VAT, percent: '7', code: 'books' }] },
      GERMAN,
    );
    const tiers = [{ upToAmount: 100, unitPrice: '0.10' }, { unitPrice: '0.05' }];
    const invoice = await customer.bill(
      item(100),
      item('21.40', { taxConfig: { code: 'books', behavior: 'INCLUSIVE' } }),
      {
        name: 'Calls',
        quantity: 350,
        price: { type: 'TIERED', mode: 'GRADUATED', tiers, minimumAmount: 25 },
        discounts: { usage: 50, percentage: 10 },
      },
    );

    // Calls: 100 × 0.10 + 200 × 0.05 = 20, less 2, plus 7 to reach the minimum of 25.
    expect(amountsOf(invoice)).toEqual(['119.00', '21.40', '29.75']);
    expect(invoice).toMatchObject({ subtotal: '148.40', discount: '2.00', tax: '25.15', total: '170.15' });
    const { taxes, lines } = await readInvoice(
      server,
      invoice,
      'taxes { percent behavior base { amount } amount { amount } } lines { nodes { name details { kind amount { amount } } } }',
    );
    expect(taxes).toEqual([
      { percent: '19', behavior: 'EXCLUSIVE', base: '125.00', amount: '23.75' },
      { percent: '7', behavior: 'INCLUSIVE', base: '20.00', amount: '1.40' },
    ]);
    expect(lines[2].details.map(({ kind, amount }) => `${kind} ${amount}`)).toEqual([
      'DISCOUNT 0.00',
      'CHARGE 10.00',
      'CHARGE 10.00',
      'DISCOUNT -2.00',
      'COMMITMENT 7.00',
    ]);
  });

  test('enforced tax holds a draft until the address is mended', async () => {
    const customer = await payer(server, { taxRates: [VAT], workflow: { taxEnforced: true } });
    const draft = await customer.bill(item(100));
    expect(draft).toMatchObject({
      state: 'DRAFT_INVALID',
      number: null,
      availableActions: ['EDIT', 'DELETE', 'RETRY'],
    });
    expect(criticalOf(draft)).toEqual(['TAX_RATE_MISSING']);

    await perform(server, 'customerUpsert', { key: customer.key, ...GERMAN });
    expect(await act(server, 'invoiceRetry', draft)).toMatchObject({ status: 'ISSUED', total: '119.00' });
  });

  test('a draft can be edited until it is approved, and nothing changes it afterwards', async () => {
    const customer = await payer(
      server,
      { supplier: { name: 'Us' }, taxRates: [VAT], workflow: { autoAdvance: false } },
      GERMAN,
    );
    const draft = await customer.bill(item(10), item(20));
    expect(
      await refusal('invoiceUpdate', {
        id: draft.id,
        removeLineIds: ['x'],
        updateLines: [{ id: draft.lines[0].id, quantity: -1 }],
      }),
    ).toEqual(['INVALID input.updateLines.0.quantity', 'NOT_FOUND input.removeLineIds.0']);
    const edited = await act(server, 'invoiceUpdate', draft, {
      description: 'Order 7',
      updateLines: [{ id: draft.lines[0].id, quantity: 10 }],
      removeLineIds: [draft.lines[1].id],
      addLines: [item(-50)],
    });
    expect(edited).toMatchObject({ state: 'MANUAL_APPROVAL_NEEDED', description: 'Order 7', total: '59.50' });

    const issued = await act(server, 'invoiceApprove', draft);
    await perform(server, 'billingProfileUpsert', {
      key: customer.key,
      supplier: { name: 'Them' },
      taxRates: [],
    });
    await perform(server, 'customerUpsert', { key: customer.key, name: 'Renamed' });
    await customer.grant(5);
    for (const name of [
      'invoiceUpdate',
      'invoiceDelete',
      'invoiceApprove',
      'invoiceRetry',
      'invoiceSnapshotQuantities',
    ])
      expect(await refusal(name, { id: draft.id })).toEqual(['CONFLICT']);
    expect(await act(server, 'invoiceAdvance', draft)).toEqual(issued);
  });

  test('numbers go by time of issue, so a deleted draft leaves no gap', async () => {
    const customer = await payer(server, { numberPrefix: 'A-26', workflow: { draftPeriod: 'P1D' } });
    const [first, second, third] = [
      await customer.bill(item(1)),
      await customer.bill(item(2)),
      await customer.bill(item(3)),
    ];
    expect(
      await act(server, 'invoiceDelete', second, { lines: 'PENDING', nextInvoiceAt: '2100-01-01T00:00:00Z' }),
    ).toBeNull();
    expect((await act(server, 'invoiceApprove', third)).number).toBe('A-26-000001');
    await wait(DAY);

    expect((await readInvoice(server, first)).number).toBe('A-26-000002');
    expect((await customer.upcoming()).total).toBe('2.00');
    expect(await customer.events()).toContain('invoice.deleted');
  });

  test('concurrent issuing gives no gap and no twin, and bills no line twice', async () => {
    const customers = await Promise.all(
      Array.from({ length: 8 }, () => payer(server, { numberPrefix: 'RACE' })),
    );
    await Promise.all(
      customers.flatMap((customer) => [1, 2, 4].map((amount) => customer.bill(item(amount)))),
    );
    const billed = await Promise.all(customers.map((customer) => customer.invoices()));

    const numbers = billed
      .flat()
      .map(({ number }) => number)
      .sort();
    expect(numbers).toEqual(numbers.map((_, index) => `RACE-${String(index + 1).padStart(6, '0')}`));
    for (const invoices of billed)
      expect(invoices.flatMap(amountsOf).sort()).toEqual(['1.00', '2.00', '4.00']);
  });

  test('voiding discards lines or returns them, and gives back the credit that was spent', async () => {
    const customer = await payer(server);
    await customer.grant(5);
    const invoice = await customer.bill(item(10), item(20));
    expect(amountsOf(invoice)).toEqual(['10.00', '20.00', '-5.00']);

    const voided = await act(server, 'invoiceVoid', invoice, {
      overrides: [{ lineId: invoice.lines[1].id, fate: 'PENDING' }],
    });
    expect(voided).toMatchObject({
      status: 'VOIDED',
      number: invoice.number,
      lines: invoice.lines,
      availableActions: [],
    });
    expect(amountsOf((await customer.invoiceNow())[0])).toEqual(['20.00', '-5.00']);
    expect(
      (await customer.read('creditEntries { nodes { reason amount { amount } balance { amount } } }'))
        .creditEntries,
    ).toEqual([
      { reason: 'APPLIED', amount: '-5.00', balance: '0.00' },
      { reason: 'INVOICE_VOIDED', amount: '5.00', balance: '5.00' },
      { reason: 'APPLIED', amount: '-5.00', balance: '0.00' },
      { reason: 'ADJUSTMENT', amount: '5.00', balance: '5.00' },
    ]);
  });
});

describe('one-off lines', () => {
  test('they wait on the gathering invoice, and are invoiced by themselves when due', async () => {
    const customer = await payer(server);
    const [, , mistake] = await customer.add(
      item(10),
      item(20, { invoiceAt: iso((await now(server)) + DAY) }),
      item(99),
    );
    await perform(server, 'pendingLineDelete', mistake);
    const { gatheringInvoices } = await customer.read('gatheringInvoices { id status }');

    expect(await readInvoice(server, gatheringInvoices[0])).toMatchObject({
      status: 'GATHERING',
      total: '30.00',
      availableActions: ['INVOICE'],
    });
    expect((await customer.upcoming()).total).toBe('10.00');
    expect(await customer.invoices()).toEqual([]);
    await wait(DAY + HOUR);
    expect((await customer.invoices()).map(({ total }) => total)).toEqual(['10.00', '20.00']);
    expect(await customer.upcoming()).toBeNull();
  });

  test('a collection schedule gathers them onto one invoice', async () => {
    const anchor = (await now(server)) + 3 * DAY;
    const customer = await payer(server, {
      workflow: { collectionInterval: 'PT0S', collectionSchedule: { interval: 'P1W', anchor: iso(anchor) } },
    });
    await customer.add(item(1));
    await wait(DAY);
    await customer.add(item(2));
    await wait(2 * DAY);
    expect(await customer.invoices()).toMatchObject([{ total: '3.00', issuedAt: iso(anchor) }]);
  });

  test('an idempotency key makes a retry harmless', async () => {
    const customer = await payer(server);
    const input = { customerKey: customer.key, lines: [item(10)], idempotencyKey: 'a' };
    const [first, second] = await Promise.all(
      [1, 2].map(() => perform(server, 'pendingLinesCreate', input, 'lines { id }')),
    );
    expect(second).toEqual(first);
    expect(await refusal('pendingLinesCreate', { ...input, lines: [item(11)] })).toEqual([
      'CONFLICT input.idempotencyKey',
    ]);

    const invoices = await customer.invoiceNow({ idempotencyKey: 'b' });
    await customer.add(item(5));
    expect(await customer.invoiceNow({ idempotencyKey: 'b' })).toEqual(invoices);
    expect(invoices).toMatchObject([{ total: '10.00' }]);
  });

  test('bad input names every problem', async () => {
    const lines = [
      { name: '' },
      { name: 'x', price: { type: 'PACKAGE', amount: 1 } },
      item(1, { period: { from: iso(2), to: iso(1) } }),
    ];
    expect(await refusal('pendingLinesCreate', { customerKey: 'nobody', lines })).toEqual([
      'INVALID input.currency',
      'INVALID input.lines.0.name',
      'INVALID input.lines.0.unitAmount',
      expect.stringMatching(/ input.lines.1.price.quantityPerPackage$/),
      'INVALID input.lines.2.period',
    ]);
    expect(
      await refusal('pendingLinesCreate', {
        customerKey: 'x',
        currency: 'USD',
        lines: Array(501).fill(item(1)),
      }),
    ).toEqual(['INVALID input.lines']);
  });

  test('a simulation applies tax and credit, and stores nothing', async () => {
    const customer = await payer(server, { taxRates: [VAT] }, GERMAN);
    await customer.grant(19);
    const query =
      'query ($input: InvoiceSimulationInput!) { invoiceSimulation(input: $input) { number pdfUrl total { amount } } }';
    const simulate = (lines) => server.request(query, { input: { customerKey: customer.key, lines } });

    expect(plain((await simulate([item(100)])).data.invoiceSimulation)).toEqual({
      number: null,
      pdfUrl: null,
      total: '100.00',
    });
    expect((await simulate([])).errors[0].extensions.code).toBe('BAD_USER_INPUT');
    expect([
      await customer.upcoming(),
      await customer.invoices(),
      (await customer.credit()).available,
    ]).toEqual([null, [], '19.00']);
  });
});

describe('payment apps', () => {
  test('custom invoicing holds an invoice at both hooks, and takes external ids and payment triggers', async () => {
    const customer = await payer(server, { workflow: { draftSyncHook: true, issuingSyncHook: true } });
    const draft = await customer.bill(item(10));
    expect(draft).toMatchObject({ state: 'DRAFT_SYNCING', availableActions: ['DELETE'] });
    expect(await refusal('invoiceIssuingSynchronize', { id: draft.id })).toEqual(['CONFLICT']);

    const lineExternalIds = [{ lineId: draft.lines[0].id, externalId: 'L1' }];
    const issuing = await act(server, 'invoiceDraftSynchronize', draft, {
      externalId: 'ERP-1',
      lineExternalIds,
    });
    expect(issuing).toMatchObject({
      status: 'ISSUING',
      number: expect.any(String),
      lines: [{ externalId: 'L1' }],
    });
    expect(await refusal('invoiceIssuingSynchronize', { id: draft.id, paymentUrl: 'javascript:1' })).toEqual([
      'INVALID input.paymentUrl',
    ]);
    expect((await act(server, 'invoiceIssuingSynchronize', draft)).status).toBe('ISSUED');

    const states = [];
    for (const trigger of ['ACTION_REQUIRED', 'PAYMENT_FAILED', 'PAYMENT_OVERDUE', 'PAYMENT_UNCOLLECTIBLE'])
      states.push((await report(draft, trigger)).state);
    expect(states).toEqual(['PAYMENT_ACTION_REQUIRED', 'PAYMENT_FAILED', 'OVERDUE', 'UNCOLLECTIBLE']);
    const paid = await report(draft, 'PAID', { externalId: 'WIRE-1', idempotencyKey: 'k' });
    expect(await report(draft, 'PAID', { externalId: 'WIRE-1', idempotencyKey: 'k' })).toEqual(paid);
    expect(paid).toMatchObject({
      externalIds: { invoicing: 'ERP-1', payment: 'WIRE-1' },
      payments: [{ provider: 'NATIVE', status: 'SUCCEEDED', amount: '10.00' }, { status: 'FAILED' }],
    });
    expect(await refusal('invoicePaymentReport', { id: draft.id, trigger: 'VOID' })).toEqual(['CONFLICT']);
  });

  test('the sandbox pays by itself, or fails once when a customer is told to', async () => {
    const customer = await payer(server, { workflow: { paymentApp: 'SANDBOX' } });
    expect((await customer.bill(item(10))).status).toBe('PAID');
    expect(await customer.events()).toEqual([
      'invoice.created',
      'invoice.issued',
      'payment.created',
      'payment.succeeded',
      'invoice.paid',
    ]);

    await perform(server, 'customerBillingUpdate', {
      customerKey: customer.key,
      workflow: { sandboxOutcome: 'PAYMENT_FAILED' },
    });
    const failed = await customer.bill(item(10));
    expect(failed).toMatchObject({ status: 'PAYMENT_PROCESSING', state: 'PAYMENT_FAILED' });
    expect((await act(server, 'invoiceRetry', failed)).payments.map(({ status }) => status)).toEqual([
      'SUCCEEDED',
      'FAILED',
    ]);
  });

  test('Stripe with no key holds the draft and says why', async () => {
    const customer = await payer(server, { workflow: { paymentApp: 'STRIPE' } });
    expect(criticalOf(await customer.bill(item(10)))).toEqual(['STRIPE_NOT_CONFIGURED']);
    expect(
      await refusal('stripePortalSessionCreate', {
        customerKey: customer.key,
        returnUrl: 'https://app.test',
      }),
    ).toEqual(['NOT_CONFIGURED']);
  });
});

describe('profiles', () => {
  test('overrides lie over the profile, null removes one, and an invoice keeps its own copy', async () => {
    const customer = await payer(server, { workflow: { dueAfter: 'P10D', autoAdvance: false } });
    const update = async (workflow) =>
      (
        await perform(
          server,
          'customerBillingUpdate',
          { customerKey: customer.key, workflow },
          'billingSettings { overridden workflow { dueAfter autoAdvance } }',
        )
      ).billingSettings;
    expect(await update({ dueAfter: 'P5D' })).toEqual({
      overridden: ['dueAfter'],
      workflow: { dueAfter: 'P5D', autoAdvance: false },
    });
    const draft = await customer.bill(item(1));
    expect(await update({ dueAfter: null })).toEqual({
      overridden: [],
      workflow: { dueAfter: 'P10D', autoAdvance: false },
    });
    expect((await act(server, 'invoiceApprove', draft)).dueAt).toBe(iso((await now(server)) + 5 * DAY));
  });

  test('the default profile and one in use stay, and bad settings are refused', async () => {
    const { key } = await payer(server);
    const remove = async (name) =>
      problemsOf(
        (
          await server.query(
            `mutation { done: billingProfileDelete(key: "${name}") { userErrors { code } } }`,
          )
        ).done,
      );
    expect([await remove('default'), await remove(key), await remove('none')]).toEqual([
      ['CONFLICT'],
      ['CONFLICT'],
      ['NOT_FOUND'],
    ]);
    await perform(server, 'customerBillingUpdate', { customerKey: key, profileKey: null });
    expect(await remove(key)).toEqual([]);
    expect((await server.query('{ billingProfiles { key } }')).billingProfiles[0].key).toBe('default');

    const workflow = { collectionSchedule: { interval: 'PT0S', anchor: iso(0) } };
    expect(
      await refusal('billingProfileUpsert', {
        numberPrefix: 'a"b',
        workflow,
        taxRates: [{ ...VAT, percent: 101 }, VAT],
      }),
    ).toEqual([
      'INVALID input.numberPrefix',
      'INVALID input.workflow.collectionSchedule.interval',
      'INVALID input.taxRates.0.percent',
      'DUPLICATE input.taxRates.1.name',
    ]);
  });
});

describe('credit notes', () => {
  const credit = (invoice, input) =>
    attempt(
      server,
      'creditNoteCreate',
      { invoiceId: invoice.id, ...input },
      'creditNote { number tax { amount } total { amount } }',
    );

  test('they reduce what is owed on an unpaid invoice, and settle it at zero', async () => {
    const customer = await payer(server, { numberPrefix: 'N', taxRates: [VAT] }, GERMAN);
    const invoice = await customer.bill(item(100), item(200));
    expect((await credit(invoice, { lineIds: [invoice.lines[0].id] })).creditNote).toEqual({
      number: 'N-CN-000001',
      tax: '19.00',
      total: '119.00',
    });
    expect(await readInvoice(server, invoice)).toMatchObject({
      status: 'ISSUED',
      total: '357.00',
      amountDue: '238.00',
    });
    expect(problemsOf(await credit(invoice, { amount: '238.01' }))).toEqual(['INVALID input.amount']);
    expect((await credit(invoice)).creditNote).toEqual({
      number: 'N-CN-000002',
      tax: '38.00',
      total: '238.00',
    });
    expect(await readInvoice(server, invoice)).toMatchObject({ status: 'PAID', payments: [] });
  });

  test('on a paid invoice they refund no more than was paid, and the rest goes to the balance', async () => {
    const customer = await payer(server, { workflow: { paymentApp: 'SANDBOX' } });
    await customer.grant(30);
    const invoice = await customer.bill(item(100));
    const outcomes = await Promise.all([1, 2].map(() => credit(invoice, { settlement: 'REFUND' })));
    expect(outcomes.map(({ creditNote }) => creditNote?.total).sort()).toEqual(['70.00', undefined]);
    expect((await credit(invoice)).creditNote.total).toBe('30.00');
    expect(await readInvoice(server, invoice)).toMatchObject({
      status: 'PAID',
      total: '70.00',
      refunded: '70.00',
    });
    expect((await customer.credit()).available).toBe('30.00');
  });

  test('they are voided with their invoice', async () => {
    const invoice = await (await payer(server)).bill(item(100));
    await credit(invoice, { amount: 10 });
    expect(await refusal('invoiceVoid', { id: invoice.id, lines: 'PENDING' })).toEqual([
      'CONFLICT input.lines',
    ]);
    await act(server, 'invoiceVoid', invoice);
    expect((await readInvoice(server, invoice, 'creditNotes { nodes { status } }')).creditNotes).toEqual([
      { status: 'VOIDED' },
    ]);
  });
});

test("only a customer's admins see its money, and only backends the workings", async () => {
  const acme = company('acme');
  await server.deliver(...acme.history);
  const customer = await payer(server, {}, { key: 'org_acme' });
  const invoice = await customer.bill(item(10));
  await customer.grant(1);
  await customer.add(item(5));
  const upcoming = await customer.upcoming();
  const admin = await server.token(acme.admin.id, { organizationId: 'org_acme', role: 'admin' });
  const member = await server.token(acme.member.id, { organizationId: 'org_acme' });
  const finances = `{ customer(key: "org_acme") { upcomingInvoice { id } gatheringInvoices { id } creditBalances { held { amount } } creditEntries { totalCount } } }`;

  for (const token of [admin, await portalToken(server, 'org_acme')]) {
    expect(Object.values((await server.query(finances, {}, token)).customer)).not.toContain(null);
    expect((await readInvoice(server, upcoming, 'total { amount }', token)).total).toBe('4.00');
    const workings =
      'availableActions validationIssues { code } workflow { dueAfter } externalIds { payment } customer { billingSettings { overridden } }';
    expect(await readInvoice(server, invoice, workings, token)).toEqual({
      availableActions: null,
      validationIssues: null,
      workflow: null,
      externalIds: null,
      customer: { billingSettings: null },
    });
  }
  expect(Object.values((await server.query(finances, {}, member)).customer)).toEqual([
    null,
    null,
    null,
    null,
  ]);
  for (const token of [member, await portalToken(server, 'other')])
    for (const hidden of [invoice, upcoming])
      expect(await readInvoice(server, hidden, 'pdfUrl', token)).toBeNull();
  expect(await refusal('invoiceVoid', { id: 'clerk:stmt_pa_acme' })).toEqual(['CONFLICT input.id']);
});
