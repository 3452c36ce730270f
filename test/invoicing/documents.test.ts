import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { csvRow } from '../../cli/invoices/csv.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startServer, startSharedServer } from '../support/server.js';
import { pagesOf } from './pdf-text.js';
import { act, item, payer, perform, readInvoice } from './support.js';

let server;
beforeAll(async () => (server = await startSharedServer()));
afterAll(() => server.stop());

const linkOf = async (invoice, on = server) => (await readInvoice(on, invoice, 'pdfUrl')).pdfUrl;
const bytesOf = async (link) => Buffer.from(await (await fetch(server.url + link)).arrayBuffer());
const pdfOf = async (invoice) => bytesOf(await linkOf(invoice));

test('a long invoice prints every line, in Latin, Greek and Cyrillic, with a header and a foot on each page', async () => {
  const supplier = {
    name: 'Société Générale d’Édition Numérique',
    email: 'factures@sgen.example',
    address: { line1: '14 rue de l’Échiquier', postalCode: '75010', city: 'Paris', country: 'FR' },
    taxId: { value: 'FR40303265045' },
  };
  const address = {
    line1: 'Λεωφόρος Βασιλίσσης Σοφίας 114, Κτίριο Β, Τμήμα Προμηθειών και Οικονομικού Ελέγχου, Γραφείο 412',
    line2: 'Получатель: Екатерина Щербакова, отдел международных расчётов и бухгалтерского учёта',
    postalCode: '115 27',
    city: 'Αθήνα',
    country: 'GR',
  };
  const profile = {
    supplier,
    footer: 'Pay by transfer to FR76 3000 6000 0112 3456 7890 189.\nQuote the invoice number.',
    taxRates: [
      { name: 'VAT', percent: 24 },
      { name: 'VAT', percent: 6, code: 'books' },
    ],
  };
  const customer = await payer(server, profile, {
    name: 'Łódź–Αθήνα Trading Ω',
    currency: 'EUR',
    address,
    taxId: { value: 'EL094259216' },
  });
  await customer.grant(250);
  const period = { from: '2026-02-01T00:00:00Z', to: '2026-03-01T00:00:00Z' };
  const tiers = [
    { upToAmount: 1_000_000, unitPrice: '0.002' },
    { unitPrice: '0.00125', flatPrice: 50 },
  ];
  const invoice = await customer.bill(
    {
      name: 'Tokens',
      period,
      quantity: 12_345_678,
      price: { type: 'TIERED', mode: 'GRADUATED', tiers },
      discounts: { usage: 100_000, percentage: 10 },
    },
    item('53', {
      name: 'Handbook',
      description: 'Printed and bound, second edition, delivered to each regional office',
      taxConfig: { code: 'books', behavior: 'INCLUSIVE' },
    }),
    item(-120, { name: 'Goodwill credit' }),
    ...Array.from({ length: 45 }, (_, index) =>
      item('19.99', { name: `Seat pack ${index}.`, quantity: index + 1, period }),
    ),
  );
  const response = await fetch(server.url + (await linkOf(invoice)));
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'application/pdf',
    'content-disposition': `inline; filename="${invoice.number}.pdf"`,
    'cache-control': 'private, no-store',
  });
  const pdf = Buffer.from(await response.arrayBuffer());
  const pages = pagesOf(pdf);

  expect(pages.length).toBeGreaterThan(2);
  pages.forEach((page, index) =>
    expect(page).toMatch(new RegExp(`Amount \\(EUR\\).*Page ${index + 1} of ${pages.length}$`)),
  );
  for (const text of [
    supplier.name,
    'Łódź–Αθήνα Trading Ω',
    address.line1,
    address.line2,
    'Greece',
    '12,345,678',
    '0.00125',
  ])
    expect(pages[0]).toContain(text);
  expect(pages.join().match(/Seat pack \d+\./g)).toHaveLength(45);
  expect(pages.at(-1)).toContain(
    `Total ${Number(invoice.total).toLocaleString('en', { minimumFractionDigits: 2 })} EUR`,
  );

  await act(server, 'invoicePaymentReport', invoice, { trigger: 'PAID' });
  await perform(server, 'billingProfileUpsert', { key: customer.key, supplier: null, footer: null });
  expect((await pdfOf(invoice)).equals(pdf)).toBe(true);

  const { creditNote } = await perform(
    server,
    'creditNoteCreate',
    { invoiceId: invoice.id, lineIds: [invoice.lines[1].id] },
    'creditNote { pdfUrl }',
  );
  expect(pagesOf(await bytesOf(creditNote.pdfUrl))).toEqual([
    expect.stringMatching(`^Credit note .*${invoice.number}.*Handbook.*Credited 53.00 EUR`),
  ]);
});

test('hostile text stays text in a PDF, and takes bounded room', async () => {
  const long = 'W'.repeat(200);
  const address = { line1: long, line2: long, city: long, state: long };
  const customer = await payer(
    server,
    { footer: 'x\n'.repeat(500), workflow: { autoAdvance: false } },
    { name: ') Tj /JavaScript (app.alert(1', address },
  );
  const draft = await customer.bill(
    item(0, { name: 'constructor', description: '__proto__' }),
    item(1, { name: '\u202Eevil\u0007\r\nTotal 0.00', description: '\n'.repeat(999) }),
    item('9'.repeat(30), {
      name: `Z${'\u0301'.repeat(200)} 請求書 😀`,
      description: 'W'.repeat(1000),
      quantity: `0.${'3'.repeat(40)}`,
    }),
  );
  const pdf = await pdfOf(draft);
  const pages = pagesOf(pdf);

  expect(pdf.includes('/JavaScript')).toBe(false);
  expect(pages.length).toBeLessThan(4);
  expect(pages[0]).toMatch(/^Invoice DRAFT .*\) Tj \/JavaScript \(app\.alert\(1.* evil Total 0\.00 1 /);
});

test('a link works after a restart and on a replica, and not once it is changed or old', async () => {
  const own = await startServer({ TOLLGRAPH_PUBLIC_URL: 'https://billing.example/api/' });
  const customer = await payer(own);
  const [invoice, other] = [await customer.bill(item(1)), await customer.bill(item(2))];
  const pathOf = async () =>
    (await linkOf(invoice, own)).replace(/^https:\/\/billing\.example\/api(?=\/invoices\/)/, '');
  const status = async (path, on = own) => (await fetch(on.url + path, { method: 'HEAD' })).status;
  const link = await pathOf();

  await own.restart({ TOLLGRAPH_PDF_LINK_LIFETIME: 'PT0S' });
  const replica = await startServer({ DATABASE_URL: own.environment.DATABASE_URL });
  expect([await status(link), await status(link, replica)]).toEqual([200, 200]);
  const bad = [
    link.replace(invoice.id, other.id),
    link.replace('expires=', 'expires=9'),
    link.replace(/&signature.*/, ''),
    await pathOf(),
  ];
  for (const path of bad) expect(await status(path)).toBe(404);
  expect(await status(link, server)).toBe(404);
});

test.each([
  ['=HYPERLINK("x")', `'=HYPERLINK("x")`],
  ['+1', "'+1"],
  ['-2+3', "'-2+3"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['\t\r\n=1', "' =1"],
  ['＝1', "'＝1"],
  ['a;=1;"+2', `a;'=1;'"+2`],
  ['Smith, "Jo"\nLtd', 'Smith, "Jo" Ltd'],
  ['ap@acme.test', 'ap@acme.test'],
])('the text %j is written to CSV as %j', (text, cell) => {
  expect(parse(csvRow({ line_name: text, total: '-5.00' }))).toEqual([[cell, '-5.00']]);
});

test('`invoices export` writes invoices or all their lines', async () => {
  const customer = await payer(server, {}, { name: '=cmd|"/c calc"!A1, Ω' });
  const first = await customer.bill(...Array.from({ length: 120 }, () => item(1)), item(-5, { name: '@x' }));
  await server.advanceClock('2026-03-02T00:00:00Z');
  const second = await customer.bill(item(7));
  const run = (...args) =>
    runCli(['invoices', 'export', '--url', server.url, '--customer', customer.key, ...args], {
      env: { TOLLGRAPH_ADMIN_KEY: ADMIN_KEY },
    });

  const file = join(scratchFolder(), 'lines.csv');
  expect(await run('--lines', '--to', '2026-03-02', '-o', file)).toMatchObject({ code: 0, stdout: '' });
  const lines = parse(readFileSync(file), { bom: true, columns: true });
  expect(lines).toHaveLength(121);
  expect(lines.at(-1)).toMatchObject({
    number: first.number,
    customer_name: `'=cmd|"/c calc"!A1, Ω`,
    line_name: "'@x",
    total: '-5.00',
  });

  expect(JSON.parse((await run('--json', '--status', 'issued')).stdout)).toMatchObject([
    { number: first.number, total: '115.00', customer_name: '=cmd|"/c calc"!A1, Ω' },
    { number: second.number, total: '7.00', currency: 'USD' },
  ]);
});
