import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../platform/money/decimal.js';
import { subunitDigits } from '../../platform/money/money.js';
import { roomOf, sharesOf } from '../../subgraphs/billing/invoicing/credit-notes/shares.js';
import { accountOf, noteLineId, withinAccounts } from '../../subgraphs/billing/invoicing/credit/account.js';
import { withFeeRates } from '../../subgraphs/billing/invoicing/credit/fee-credits.js';
import { flatDetails } from '../../subgraphs/billing/invoicing/lines.js';
import { DEFAULT_WORKFLOW } from '../../subgraphs/billing/invoicing/profiles/workflow.js';
import { taxLines } from '../../subgraphs/billing/invoicing/tax.js';
import { lineTotal, totalsOf } from '../../subgraphs/billing/invoicing/totals.js';
import { runs, TIMEOUT } from '../laws/generators.js';

const taxRates = Object.entries({ zero: '0', low: '7.7', high: '25.5' }).map(([code, percent]) => ({
  name: 'VAT',
  percent,
  country: null,
  state: null,
  code,
}));

// Amounts are in subunits. Tiny ones are common, because that is where rounding bites.
const fee = fc.record({
  price: fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 200_000 })),
  code: fc.constantFrom('zero', 'low', 'high', 'none'),
  behavior: fc.constantFrom('INCLUSIVE', 'EXCLUSIVE'),
});
const percent = fc.oneof(fc.constant(100), fc.integer({ min: 1, max: 100 }));
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), pick: fc.nat(50), ...fields });
const billing = {
  isExempt: fc.boolean(),
  rebate: fc.option(fee, { freq: 2 }),
  reversal: fc.option(fc.integer({ min: 1, max: 50_000 }), { freq: 2 }),
};
const opening = step('bill', {
  ...billing,
  fees: fc.array(fee, { minLength: 1, maxLength: 3 }),
  unused: fc.constant([]),
});
const steps = fc.oneof(
  { weight: 1, arbitrary: opening },
  {
    // With fees it is a change of plan, and without them a cancellation.
    weight: 3,
    arbitrary: step('bill', {
      ...billing,
      fees: fc.array(fee, { maxLength: 2 }),
      unused: fc.array(fc.tuple(fc.nat(50), percent), { minLength: 1, maxLength: 3 }),
    }),
  },
  { weight: 2, arbitrary: step('pay') },
  { weight: 1, arbitrary: step('void') },
  { weight: 1, arbitrary: step('refundAtProvider', { percent }) },
  {
    weight: 4,
    arbitrary: step('note', {
      percent: fc.option(percent),
      line: fc.option(fc.nat(5), { freq: 2 }),
      settlement: fc.constantFrom('REFUND', 'CREDIT_BALANCE'),
      covers: fc.constantFrom(null, null, 'CHARGES', 'UNUSED_TIME'),
    }),
  },
);

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** One customer's documents. The engine decides, and the tallies beside them are kept in whole subunits. */
function books(currency) {
  const scale = 10 ** subunitDigits(currency);
  const major = (subunits) => new Decimal(subunits).dividedBy(scale);
  const minor = (amount) => new Decimal(amount ?? 0).times(scale).toNumber();
  const gross = (line) => minor(lineTotal(line));
  const invoices = [];
  const tallies = new Map();
  const standing = () => invoices.filter(({ state }) => state !== 'VOIDED');
  const creditsOf = ({ id }) =>
    standing().flatMap(({ lines }) => lines.filter((line) => line.credits?.invoiceId === id));
  const account = (invoice) => accountOf(invoice, invoice.noted, creditsOf(invoice));
  const chargesOf = (invoice) => invoice.lines.filter((line) => gross(line) > 0 && !line.isReversal);
  const soldOn = (invoice) => invoice.lines.filter((line) => !line.credits && !line.isReversal);
  const add = (invoice, field, subunits) => (invoice[field] = major(subunits).plus(invoice[field]).toFixed());

  const unusedOf = (invoice, line) =>
    creditsOf(invoice).filter(({ credits }) => credits.source === line.source);
  const backOf = (invoice, line) => tallies.get(line.id).noted - total(unusedOf(invoice, line).map(gross));
  const taxBackOf = (invoice, line) =>
    tallies.get(line.id).tax - total(unusedOf(invoice, line).map(({ taxed }) => minor(taxed?.amount)));
  const unnoted = (invoice) => Math.max(minor(invoice.refundedByProvider) - minor(invoice.refunded), 0);
  const leftOf = (invoice) =>
    total(soldOn(invoice).map(gross)) -
    total(chargesOf(invoice).map((line) => backOf(invoice, line))) -
    unnoted(invoice);
  const atRateOf = (invoice, { taxed }) =>
    soldOn(invoice).filter((line) => line.taxed?.percent === taxed?.percent);
  const keptOf = (invoice, lines) => total(lines.map((line) => gross(line) - backOf(invoice, line)));
  const taxChargedOf = (lines) => total(lines.map(({ taxed }) => minor(taxed?.amount)));
  const moneyOf = (invoice) =>
    minor(totalsOf(invoice).total) - minor(invoice.forgiven) - minor(invoice.refunded) - unnoted(invoice);

  function bill({ fees, unused, rebate, reversal, isExempt }) {
    const id = `i${invoices.length}`;
    const charged = invoices.flatMap((invoice) => chargesOf(invoice).map((line) => ({ invoice, line })));
    const credits = unused.flatMap(([pick, share]) => {
      const { invoice, line } = charged[pick % charged.length] ?? {};
      // More than the whole fee may be asked for in the end, as no ledger holds it back here.
      return line
        ? {
            price: -Math.ceil((line.price * share) / 100),
            credits: { invoiceId: invoice.id, source: line.source },
          }
        : [];
    });
    const rebates = rebate ? [{ ...rebate, price: -rebate.price }] : [];
    const reversals = reversal ? [{ price: reversal, fixedRate: null, isReversal: true }] : [];
    const priced = [...credits, ...fees, ...rebates, ...reversals].map(
      ({ code, behavior, ...line }, index) => ({
        ...line,
        id: `${id}l${index}`,
        source: `${id}s${index}`,
        tax: { code, behavior },
        details: flatDetails('Fee', major(line.price)),
      }),
    );
    const workflow = { ...DEFAULT_WORKFLOW, taxEnabled: !isExempt };
    const draft = { id, currency, workflow, supplier: null, billedTo: {} };
    const byId = new Map(invoices.map((invoice) => [invoice.id, invoice]));
    const wanted = taxLines({ ...draft, lines: withFeeRates(priced, byId) }, { taxRates });
    const accounts = new Map(invoices.map((invoice) => [invoice.id, account(invoice)]));
    const lines = withinAccounts(wanted, accounts, currency);
    assert.deepEqual(withinAccounts(lines, accounts, currency), lines, 'a second check changes nothing');

    const issued = { ...draft, state: 'ISSUED', lines: [], noted: [], toBalance: 0 };
    for (const field of ['creditApplied', 'credited', 'forgiven', 'refunded', 'refundedByProvider'])
      issued[field] = '0';
    invoices.push(issued);
    for (const line of wanted) {
      const given = lines.find((kept) => kept.id === line.id);
      if (line.credits) {
        const invoice = byId.get(line.credits.invoiceId);
        const charge = invoice.lines.find(({ source }) => source === line.credits.source);
        const room =
          invoice.state === 'VOIDED'
            ? 0
            : Math.min(
                keptOf(invoice, [charge]),
                keptOf(invoice, atRateOf(invoice, charge)),
                leftOf(invoice),
              );
        assert.equal(
          given ? Math.abs(gross(given)) : 0,
          Math.max(Math.min(-gross(line), room), 0),
          'all that is left, and no more',
        );
      }
      tallies.set(line.id, { noted: 0, tax: 0, settled: 0 });
      if (given) issued.lines.push(given);
    }
  }

  function note(invoice, { percent: share, line, covers, ...asked }) {
    const settlement = invoice.state === 'PAID' ? asked.settlement : null;
    const lineIds = line == null ? null : [invoice.lines[line % invoice.lines.length]?.id];
    const room = roomOf(invoice, account(invoice), major(1e9), {
      settlement,
      covers,
      lineIds,
      amount: share && '1',
    });
    const amount = Math.ceil((minor(room.most) * (share ?? 100)) / 100);
    const before = leftOf(invoice);
    const { unused, charges } = sharesOf(major(amount), room, currency);
    const sumOf = (shares) => total(shares.map((part) => minor(part.total)));
    assert.equal(sumOf([...unused, ...charges]), amount, 'the shares add up');
    assert.ok(sumOf(charges) <= Math.max(before, 0), 'no more than the invoice has left');
    for (const part of [...unused, ...charges]) {
      const [tally, settles] = [tallies.get(part.line.id), unused.includes(part)];
      tally[settles ? 'settled' : 'noted'] += minor(part.total);
      tally.tax += minor(part.tax);
      const credited = part.line.isReversal
        ? gross(part.line)
        : -total(unusedOf(invoice, part.line).map(gross));
      if (settles) assert.ok(tally.settled <= credited, 'only what was credited');
      else assert.ok(!part.line.isReversal, 'a reversal is no charge');
      assert.ok(part.tax.gte(0) && part.tax.lte(part.total), 'tax is a part of the share');
      const [amounts, id] = [
        { total: { amount: part.total }, tax: { amount: part.tax } },
        noteLineId('n', part.line, settles),
      ];
      invoice.noted.push({ id, ...amounts });
    }
    add(invoice, 'credited', sumOf(charges));
    if (settlement === 'CREDIT_BALANCE') return void (invoice.toBalance += amount);
    add(invoice, settlement ? 'refunded' : 'forgiven', amount);
    if (settlement) add(invoice, 'refundedByProvider', amount);
  }

  return {
    take({ kind, pick, ...input }) {
      const invoice = standing()[pick % standing().length];
      if (kind === 'bill') bill(input);
      else if (kind === 'note' && invoice) note(invoice, input);
      else if (kind === 'refundAtProvider' && invoice?.state === 'PAID')
        add(invoice, 'refundedByProvider', Math.floor((moneyOf(invoice) * input.percent) / 100));
      else if (kind !== 'refundAtProvider' && invoice?.state === 'ISSUED')
        invoice.state = kind === 'pay' ? 'PAID' : 'VOIDED';

      for (const each of standing()) {
        assert.ok(moneyOf(each) >= 0, 'no more money than was paid');
        for (const line of chargesOf(each)) {
          const [back, taxBack, tax] = [backOf(each, line), taxBackOf(each, line), minor(line.taxed?.amount)];
          assert.ok(back <= gross(line), 'no more than the line');
          assert.ok(taxBack >= 0 && taxBack <= tax, 'no more than its tax');
          const isTaxRebated = soldOn(each).some(({ taxed }) => minor(taxed?.amount) < 0);
          if (back === gross(line) && !isTaxRebated)
            assert.equal(taxBack + 0, tax + 0, 'all its tax, in the end');
          for (const lines of [atRateOf(each, line), soldOn(each)])
            assert.ok(
              total(lines.map((one) => taxBackOf(each, one))) <= Math.max(taxChargedOf(lines), 0),
              'no more tax than was charged, at a rate or in all',
            );
        }
      }
    },

    /** Whatever came before, the money for an invoice can go back, down to the last subunit. */
    drain() {
      for (const invoice of standing()) {
        note(invoice, { percent: 100, settlement: 'REFUND' });
        assert.ok(moneyOf(invoice) <= invoice.toBalance, 'nothing is stranded');
        invoice.state = 'PAID';
        note(invoice, { percent: 100, settlement: 'CREDIT_BALANCE' });
        assert.ok(leftOf(invoice) <= 0, 'what credit paid for goes back too');
      }
    },
  };
}

test(
  'never more goes back than a line was paid, and all of it can',
  () => {
    const histories = fc.tuple(opening, fc.array(steps, { minLength: 4, maxLength: 16 }));
    fc.assert(
      fc.property(fc.constantFrom('USD', 'JPY', 'KWD'), histories, (currency, [first, rest]) => {
        const customer = books(currency);
        for (const each of [first, ...rest]) customer.take(each);
        customer.drain();
      }),
      runs(400),
    );
  },
  TIMEOUT,
);

test('a credit note that names no lines counts against the whole invoice', () => {
  const line = (id, amount, more) => ({ id, source: id, details: flatDetails(id, amount), ...more });
  const invoice = { lines: [line('fee', '100')], credited: '70', refunded: '0', refundedByProvider: '0' };
  const credit = line('unused', '-50', { credits: { invoiceId: 'i', source: null } });
  const [kept] = withinAccounts([credit], new Map([['i', accountOf(invoice, [], [])]]), 'USD');
  expect(lineTotal(kept).toFixed()).toBe('-30');
});
