import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reverseChargeOf } from '../../subgraphs/billing/invoicing/eu-vat.js';
import { applyCatalog } from '../catalog/support.js';
import { at, customerOf, fee, iso, METERING, plan } from '../subscriptions/support.js';
import { startSharedServer } from '../support/server.js';
import { pagesOf } from './pdf-text.js';
import { act, amountsOf, item, payer, perform, readInvoice } from './support.js';

const party = (value, country, postalCode) => ({
  taxId: value && { value },
  address: country && { country, postalCode },
});
const SUPPLIER = { name: 'Beispiel GmbH', ...party('DE123456789', 'DE') };
const FRENCH = { currency: 'EUR', ...party('FR40303265045', 'FR') };
const GERMAN = { currency: 'EUR', ...party('DE987654321', 'DE') };
const PROFILE = {
  supplier: SUPPLIER,
  reverseCharge: true,
  taxRates: [
    { name: 'VAT', percent: 19, country: 'DE' },
    { name: 'VAT', percent: 7, country: 'DE', code: 'books' },
    { name: 'VAT', percent: 20, country: 'FR' },
  ],
};
const INCLUSIVE = { taxConfig: { behavior: 'INCLUSIVE' } };

describe('who accounts for the VAT', () => {
  test.each([
    ['a business in another member state', party('FR40303265045', 'FR'), true],
    ['an id with spaces and small letters', party('nl 8200.07.225 b01', 'NL'), true],
    ['Greece, whose ids start with EL', party('EL094259216', 'GR'), true],
    ['Monaco, which counts as France', party('FR40303265045', 'MC', '98000'), true],
    ['the Balearic Islands', party('ESB12345678', 'ES', '07001'), true],
    ['an id with no address', party('ATU12345678'), true],
    ['a business at home', party('DE987654321', 'DE'), false],
    ['a national tax number at home', party('21/815/08150', 'DE'), false],
    ['a consumer', party(null, 'FR'), false],
    ['Great Britain', party('GB123456789', 'GB'), false],
    ['Northern Ireland', party('XI123456789', 'GB'), /goods only/],
    ['the Canary Islands', party('ESB12345678', 'ES', '35001'), /outside/],
    ['Åland', party('FI12345678', 'FI', 'AX-22100'), /outside/],
    ['Réunion', party('FR40303265045', 'RE'), /outside/],
    ['an id from another state than the address', party('FR40303265045', 'DE'), /from FR.* in DE/],
    ['an id of the wrong form', party('FR123', 'FR'), /form/],
    ['an id with no prefix', party('40303265045', 'FR'), /form/],
  ])('%s', (_, customer, expected) => {
    const { applies, obstacle } = reverseChargeOf(SUPPLIER, customer);
    expect(obstacle ?? applies).toEqual(
      expected instanceof RegExp ? expect.stringMatching(expected) : expected,
    );
    expect(applies).toBe(expected === true);
  });

  test('the supplier must be somewhere, and not in the same VAT area', () => {
    const from = (country) => reverseChargeOf(party(null, country), FRENCH).applies;
    expect([from('US'), from('MC'), from(null)]).toEqual([true, false, false]);
  });
});

describe('documents', () => {
  let server;
  beforeAll(async () => {
    server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso('04-01') });
    const gross = (key, amount) =>
      plan(key, [fee(amount, { taxConfig: { behavior: 'inclusive' } })], { currency: 'EUR' });
    await applyCatalog(server, { ...METERING, plans: [gross('large', 120), gross('small', 60)] });
  });
  afterAll(() => server.stop());

  const textAt = async (link) =>
    pagesOf(Buffer.from(await (await fetch(server.url + link)).arrayBuffer())).join(' ');
  const textOf = async (invoice) => textAt((await readInvoice(server, invoice, 'pdfUrl')).pdfUrl);
  const credit = async ({ id }, input) =>
    (
      await perform(
        server,
        'creditNoteCreate',
        { invoiceId: id, ...input },
        'creditNote { pdfUrl taxes { percent base { amount } amount { amount } } }',
      )
    ).creditNote;
  const codesOf = ({ validationIssues }) => validationIssues.map(({ code }) => code);

  test('the reverse charge is off until the profile asks for it', async () => {
    const customer = await payer(server, { ...PROFILE, reverseCharge: null }, FRENCH);
    expect((await customer.bill(item(100))).tax).toBe('20.00');
  });

  test('a reverse-charged invoice and its credit note have no VAT, and say why', async () => {
    const customer = await payer(server, { ...PROFILE, workflow: { taxEnforced: true } }, FRENCH);
    const invoice = await customer.bill(item(100), item(60, { quantity: 2, ...INCLUSIVE }));
    expect(invoice).toMatchObject({ status: 'ISSUED', tax: '0.00', total: '200.00', validationIssues: [] });
    expect(await textOf(invoice)).toMatch(
      /DE123456789.*FR40303265045.*Consulting 2 50\.00 100\.00 .*Reverse charge on 200\.00 0\.00 .*Reverse charge: .*Article 196/,
    );
    expect(await textAt((await credit(invoice, { amount: 50 })).pdfUrl)).toMatch(
      /Reverse charge on 50\.00 .*Article 196/,
    );
  });

  test("where the customer's state has no rate, an inclusive price loses the supplier's", async () => {
    const customer = await payer(server, PROFILE, party('ATU12345678', 'AT'));
    expect((await customer.bill(item(119, INCLUSIVE))).total).toBe('100.00');
  });

  test('an id that contradicts the address pays VAT, with a warning', async () => {
    const invoice = await (await payer(server, PROFILE, party('FR40303265045', 'DE'))).bill(item(100));
    expect([invoice.tax, codesOf(invoice)]).toEqual(['19.00', ['REVERSE_CHARGE_NOT_APPLIED']]);
  });

  test('an exempt customer pays the net of an inclusive price, however often the draft is checked', async () => {
    const workflow = {
      taxEnabled: false,
      autoAdvance: false,
      taxExemptionNote: 'Article 151 of the VAT Directive.',
    };
    const customer = await payer(server, { taxRates: [{ name: 'VAT', percent: 10 }], workflow });
    const draft = await customer.bill(item(100, INCLUSIVE));
    expect((await act(server, 'invoiceUpdate', draft, { description: 'Again' })).total).toBe('90.91');
    await act(server, 'invoiceUpdate', draft, { updateLines: [{ id: draft.lines[0].id, quantity: 11 }] });
    expect(await act(server, 'invoiceApprove', draft)).toMatchObject({ tax: '0.00', total: '1000.00' });
    expect(await textOf(draft)).toMatch(/11 90\.9091 1,000\.00 .*Exempt from tax\. Article 151/);
  });

  test('a sale outside the EU says so', async () => {
    const invoice = await (await payer(server, PROFILE, party(null, 'CH'))).bill(item(100));
    expect((await readInvoice(server, invoice, 'taxNotes')).taxNotes).toEqual([
      expect.stringContaining('Not subject to EU VAT'),
    ]);
  });

  test('mixed prices print net, with each rate, the whole tax and the total before credit', async () => {
    const customer = await payer(server, PROFILE, GERMAN);
    await customer.grant(25);
    const period = { from: iso('05-01'), to: iso('06-01') };
    const invoice = await customer.bill(
      item(119, { name: 'Gross', period, ...INCLUSIVE }),
      item(50, { name: 'Net' }),
      item(10, { name: 'Book', taxConfig: { code: 'books' } }),
    );
    const text = await textOf(invoice);
    expect(text).toContain('Gross 1 100.00 19% 100.00 1 May 2026 – 31 May 2026');
    expect(text).toContain(
      'Subtotal, without tax 160.00 VAT 19% on 150.00 28.50 VAT 7% on 10.00 0.70 Total tax 29.20 ' +
        'Total before credit 189.20 Credit balance applied −25.00 Total 164.20 EUR',
    );
    const note = await credit(invoice, { amount: '94.60' });
    expect(await textAt(note.pdfUrl)).toContain('VAT 19% on 75.00 14.25 VAT 7% on 5.00 0.35 Total tax 14.60');
    expect(note.taxes).toContainEqual({ percent: '7', base: '5.00', amount: '0.35' });
  });

  test('a net unit price has the digits that it takes to give the amount', async () => {
    const customer = await payer(server, PROFILE, GERMAN);
    const invoice = await customer.bill(
      item('0.0002', { quantity: 1_000_000, ...INCLUSIVE }),
      item(10, INCLUSIVE),
    );
    expect(await textOf(invoice)).toContain('1,000,000 0.000168067 19% 168.07 Consulting 1 8.40 19% 8.40');
  });

  test('a credit names the invoice that it amends, and is taxed as that was', async () => {
    const customer = await payer(server, PROFILE, FRENCH);
    const subscriber = customerOf(server, customer.key);
    await subscriber.subscribe('large');
    await perform(server, 'customerUpsert', { key: customer.key, taxId: null });
    await server.advanceClock(at('04-16'));
    await subscriber.changeTo('small', { timing: 'IMMEDIATE' });

    const [first, change] = await customer.invoices();
    expect([first.total, change.tax, amountsOf(change).sort()]).toEqual([
      '100.00',
      '5.00',
      ['-50.00', '20.00', '30.00'],
    ]);
    expect(await textOf(change)).toMatch(
      new RegExp(
        `Amends invoice ${first.number} of 1 Apr 2026.*Reverse charge on −50.00 0.00 VAT 20% on 25.00 5.00`,
      ),
    );
  });
});
