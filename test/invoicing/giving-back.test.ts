import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { at, customerOf, fee, iso, METERING, plan, startShop } from '../subscriptions/support.js';
import { runs, TIMEOUT } from '../laws/generators.js';
import { startSharedServer } from '../support/server.js';
import { act, amountsOf, attempt, item, payer, perform, plain, problemsOf, readInvoice } from './support.js';

const support = (amount) => fee(amount, { key: 'support', name: 'Support', taxConfig: { code: 'low' } });
const PLANS = [plan('small', [fee(30)]), plan('big', [fee(90)]), plan('both', [fee(90), support(60)])];
const TAXED = {
  taxRates: [
    { name: 'VAT', percent: 20 },
    { name: 'VAT', percent: 10, code: 'low' },
  ],
};
const NOTE = 'creditNote { total { amount } tax { amount } }';

describe('half way through a month', () => {
  let server;
  const waiting = { plain: [], taxed: [], rebate: [], unsynced: [] };
  const note = (invoice, input) =>
    attempt(server, 'creditNoteCreate', { invoiceId: invoice.id, ...input }, NOTE);
  const pay = (invoice) => act(server, 'invoicePaymentReport', invoice, { trigger: 'PAID' });

  const profiles = { taxed: TAXED, unsynced: { workflow: { draftSyncHook: true, autoAdvance: false } } };

  beforeAll(async () => {
    server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso('04-01') });
    await applyCatalog(server, { ...METERING, plans: PLANS });
    for (const kind of [...Array(11).fill('plain'), 'taxed', 'taxed', 'rebate', 'unsynced']) {
      const customer = await payer(server, profiles[kind]);
      const subscriber = customerOf(server, customer.key);
      if (kind === 'rebate') await customer.add(item(-100));
      await subscriber.subscribe('both');
      const [invoice] = await customer.invoices();
      const now = async (...action) => {
        await subscriber.act(action[0], { timing: 'IMMEDIATE', ...action[1] });
        return (await customer.invoices()).at(-1);
      };
      const base = [invoice.lines.find(({ name }) => name === 'Base fee').id];
      waiting[kind].push({ customer, invoice, base, now });
    }
    await server.advanceClock(at('04-16'));
  });
  afterAll(() => server.stop());

  test('a line that was refunded gives no unused time, though its invoice has more', async () => {
    const { invoice, base, now } = waiting.plain.pop();
    await pay(invoice);
    await note(invoice, { lineIds: base, settlement: 'REFUND' });
    expect(amountsOf(await now('Cancel'))).toEqual(['-30.00', '30.00']);
  });

  test('a credit note takes only what unused time has left of a line', async () => {
    const { customer, invoice, base, now } = waiting.plain.pop();
    await pay(invoice);
    await now('Cancel');
    const refund = () => note(invoice, { lineIds: base, settlement: 'REFUND' });
    expect((await refund()).creditNote.total).toBe('45.00');
    expect(await refund()).toMatchObject({
      creditNote: null,
      userErrors: [{ message: expect.stringContaining('`covers: UNUSED_TIME`') }],
    });
    expect((await customer.credit()).available).toBe('75.00');
  });

  test('a rebate on the invoice lowers what unused time gives back', async () => {
    const { customer, invoice, now } = waiting.rebate.pop();
    await pay(invoice);
    await now('Cancel');
    expect([invoice.total, (await customer.credit()).available]).toEqual(['50.00', '50.00']);
  });

  test('a refund takes unused time out of the balance, and gives its tax back only once', async () => {
    const { customer, invoice, now } = waiting.taxed.pop();
    await pay(invoice);
    expect(await now('Cancel')).toMatchObject({ tax: '-12.00', creditCarried: '87.00' });
    const refund = async (input) => (await note(invoice, { settlement: 'REFUND', ...input })).creditNote;
    expect(await refund({ amount: 80 })).toEqual({ total: '80.00', tax: '0.00' });
    expect(await refund({ covers: 'UNUSED_TIME' })).toEqual({ total: '7.00', tax: '0.00' });
    expect((await customer.credit()).available).toBe('0.00');
    expect(await refund()).toEqual({ total: '87.00', tax: '12.00' });
    expect((await readInvoice(server, invoice)).refunded).toBe(invoice.total);
  });

  test('credit that was spent, or was a gift, is not refunded', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await pay(invoice);
    await now('Change', { planKey: 'big' });
    await customer.bill(item(20));
    await customer.grant(500);
    const refund = (input) => note(invoice, { settlement: 'REFUND', covers: 'UNUSED_TIME', ...input });
    // Of 75.00, the new plan took 45.00 and the item 20.00.
    expect(problemsOf(await refund({ amount: '10.01' }))).toEqual(['INVALID input.amount']);
    expect((await refund()).creditNote.total).toBe('10.00');
    expect(problemsOf(await refund())).toEqual(['CONFLICT input.amount']);
  });

  test('a gift is still one when it comes back by a void, a credit note or unused time', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await pay(invoice);
    await now('Cancel');
    await customer.bill(item(75));
    await customer.grant(30);
    const expectOnlyGift = async () => {
      expect((await customer.credit()).available).toBe('30.00');
      const refund = await note(invoice, { settlement: 'REFUND', covers: 'UNUSED_TIME' });
      expect(problemsOf(refund)).toEqual(['CONFLICT input.amount']);
    };
    await expectOnlyGift();
    await act(server, 'invoiceVoid', await customer.bill(item(40)));
    await expectOnlyGift();
    await note(await customer.bill(item(30)));
    await expectOnlyGift();
    const { id } = await customerOf(server, customer.key).subscribe('small');
    await now('Cancel', { id });
    await expectOnlyGift();
  });

  test('a gift is spent before credit that was paid for', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await pay(invoice);
    await now('Cancel');
    await customer.grant(30);
    await customer.bill(item(40));
    const { creditNote } = await note(invoice, { settlement: 'REFUND', covers: 'UNUSED_TIME' });
    expect(creditNote.total).toBe('65.00');
  });

  test('a charge that unused time paid for goes back to the balance, and from there as money', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await pay(invoice);
    await customer.add(item(75));
    const last = await now('Cancel');
    expect(problemsOf(await note(last, { settlement: 'REFUND' }))).toEqual(['CONFLICT input.amount']);
    expect((await note(last)).creditNote.total).toBe('75.00');
    const { creditNote } = await note(invoice, { settlement: 'REFUND', covers: 'UNUSED_TIME' });
    expect([creditNote.total, (await customer.credit()).available]).toEqual(['75.00', '0.00']);
  });

  test('a reversal goes back only with the charge that it paid for', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    const change = await now('Change', { planKey: 'big' });
    await act(server, 'invoiceVoid', invoice);
    await perform(server, 'invoicePendingLines', { customerKey: customer.key });
    const reversal = (await customer.invoices()).at(-1);
    await pay(reversal);
    for (const settlement of ['REFUND', 'CREDIT_BALANCE'])
      expect(problemsOf(await note(reversal, { settlement }))).toEqual(['CONFLICT input.amount']);

    await now('Cancel');
    const { creditNote } = await note(reversal, { settlement: 'REFUND', covers: 'UNUSED_TIME' });
    expect([change.total, reversal.total, creditNote.total]).toEqual(['0.00', '45.00', '45.00']);
    expect((await customer.credit()).available).toBe('0.00');
  });

  test('a rebate lowers the tax that goes back at its own rate', async () => {
    const customer = await payer(server, TAXED);
    const invoice = await customer.bill(item(100), item(100, { taxConfig: { code: 'low' } }), item(-100));
    await pay(invoice);
    const { creditNote } = await note(invoice, { settlement: 'REFUND' });
    expect(creditNote).toEqual({ total: '110.00', tax: '10.00' });
  });

  test('a goodwill refund can leave the credit alone', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await pay(invoice);
    await now('Cancel');
    await note(invoice, { settlement: 'REFUND', covers: 'CHARGES', amount: 10 });
    expect((await customer.credit()).available).toBe('75.00');
    expect(problemsOf(await note(invoice, { covers: 'UNUSED_TIME' }))).toContain('INVALID input.settlement');
  });

  test('unused time is written off an unpaid fee, and paying the rest releases nothing', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await now('Cancel');
    await note(invoice, { covers: 'UNUSED_TIME' });
    expect(await pay(invoice)).toMatchObject({ amountDue: '75.00', payments: [{ amount: '75.00' }] });
    expect(await customer.credit()).toBeUndefined();
  });

  test('a void after a write-off charges back only the credit that was used', async () => {
    const { customer, invoice, now } = waiting.plain.pop();
    await now('Change', { planKey: 'small' });
    expect((await note(invoice, { covers: 'UNUSED_TIME' })).creditNote.total).toBe('60.00');
    await act(server, 'invoiceVoid', invoice);
    expect(amountsOf(await customer.upcoming())).toEqual(['30.00', '15.00']);
  });

  test('credit is charged back at each of the rates that it was given at', async () => {
    const { customer, invoice, now } = waiting.taxed.pop();
    await customer.add(item(100));
    await now('Cancel');
    await act(server, 'invoiceVoid', invoice);
    expect((await customer.upcoming()).lines).toMatchObject([
      { total: '54.00', tax: '9.00' },
      { total: '33.00', tax: '3.00' },
    ]);
  });

  test("a draft can't be edited to less than another invoice has credited of it", async () => {
    const { invoice, base, now } = waiting.unsynced.pop();
    const credit = await now('Cancel');
    for (const draft of [credit, invoice]) await act(server, 'invoiceDraftSynchronize', draft);
    await act(server, 'invoiceApprove', credit);
    const edit = async (input) =>
      problemsOf(await attempt(server, 'invoiceUpdate', { id: invoice.id, ...input }));
    expect(await edit({ removeLineIds: base })).toEqual(['CONFLICT']);
    expect(await edit({ updateLines: [{ id: base[0], unitAmount: 44 }] })).toEqual(['CONFLICT']);
    expect(await edit({ updateLines: [{ id: base[0], unitAmount: 45 }] })).toEqual([]);
  });

  test('a credit that waits on a draft is cut by a credit note that comes before its issue', async () => {
    const { customer, invoice, base, now } = waiting.plain.pop();
    await pay(invoice);
    await perform(server, 'billingProfileUpsert', { key: customer.key, workflow: { autoAdvance: false } });
    const draft = await now('Cancel');
    await note(invoice, { lineIds: base, amount: 80, settlement: 'REFUND' });
    expect(amountsOf(await act(server, 'invoiceApprove', draft))).toEqual(['-10.00', '-30.00', '40.00']);
  });
});

const cents = (amount) => Math.round(Number(amount ?? 0) * 100);
const total = (list, of) => list.reduce((sum, one) => sum + cents(of(one)), 0);
const DAILY = { small: 120, big: 360, both: 580 };
const BOOKS = `creditBalances { available { amount } held { amount } } gatheringInvoices { lines { nodes { name total { amount } } } }
  invoices(first: 30) { nodes { id status amountDue { amount } refunded { amount }
    lines(first: 10) { nodes { id name managedBy total { amount } creditedInvoice { id status } } }
    creditNotes(first: 10) { nodes { lines(first: 10) { nodes { name total { amount } } } } } } }`;

const move = (kind, fields) => fc.record({ kind: fc.constant(kind), pick: fc.nat(20), ...fields });
const planKeys = fc.constantFrom(...Object.keys(DAILY));
const moves = fc.oneof(
  { weight: 4, arbitrary: move('change', { planKey: planKeys }) },
  { weight: 3, arbitrary: move('pay') },
  { weight: 1, arbitrary: move('void') },
  {
    weight: 3,
    arbitrary: move('note', {
      amount: fc.option(fc.integer({ min: 1, max: 40 })),
      settlement: fc.constantFrom('REFUND', 'CREDIT_BALANCE'),
      covers: fc.constantFrom(null, 'CHARGES', 'UNUSED_TIME', 'UNUSED_TIME'),
    }),
  },
);
const ROUNDS = 7;

/** Acts for one customer, and checks its books from the outside. */
async function follow(server, key, first) {
  const subscriber = customerOf(server, key);
  await subscriber.subscribe(first);
  const story = { planKey: first, earned: 0, isWhole: true };
  const note = ({ id, status }, { settlement, ...input }) =>
    attempt(
      server,
      'creditNoteCreate',
      { invoiceId: id, ...input, settlement: status === 'PAID' ? settlement : null },
      NOTE,
    );

  async function audit() {
    const { creditBalances, gatheringInvoices, invoices } = plain(await subscriber.read(BOOKS));
    const standing = invoices.filter(({ status }) => status !== 'VOIDED');
    const lines = standing.flatMap((invoice) => invoice.lines);
    let sold = 0;
    for (const invoice of standing) {
      const noted = invoice.creditNotes
        .flatMap((each) => each.lines)
        .filter(({ name }) => !name.includes('unused'));
      const credits = lines.filter(({ creditedInvoice }) => creditedInvoice?.id === invoice.id);
      const charges = invoice.lines.filter(
        (line) => line.managedBy === 'SUBSCRIPTION' && !line.creditedInvoice,
      );
      const kept = (fits) =>
        total([...charges, ...credits].filter(fits), (line) => line.total) -
        total(noted.filter(fits), (line) => line.total);
      for (const { name } of charges) expect(kept((line) => line.name === name)).toBeGreaterThanOrEqual(0);
      expect(cents(invoice.refunded)).toBeLessThanOrEqual(cents(invoice.amountDue));
      sold += kept(() => true);
      story.isWhole &&= noted.length === 0;
    }
    const reversals = gatheringInvoices
      .flatMap((invoice) => invoice.lines)
      .filter(({ name }) => name.startsWith('Reversal'));
    const [available, held] = ['available', 'held'].map((part) => cents(creditBalances[0]?.[part]));
    const charged =
      total(standing, (one) => one.amountDue) -
      total(standing, (one) => one.refunded) +
      total(reversals, (line) => line.total);
    expect(available).toBeGreaterThanOrEqual(0);
    // What was paid or is owed, less the customer's credit, is what was sold and not given back.
    expect(charged - available - held).toBe(sold);
    return { standing, available, held, charged };
  }

  return {
    async take({ kind, pick, planKey, ...input }, days) {
      story.earned += days * DAILY[story.planKey];
      const { standing } = await audit();
      const invoice = standing[pick % standing.length];
      if (kind === 'change' && planKey !== story.planKey) {
        await subscriber.changeTo(planKey, { timing: 'IMMEDIATE' });
        story.planKey = planKey;
      } else if (kind === 'cancel') await subscriber.act('Cancel', { timing: 'IMMEDIATE' });
      else if (kind === 'note' && invoice) {
        await note(invoice, input);
      } else if (kind !== 'change' && invoice) {
        const trigger = kind === 'pay' ? 'PAID' : 'VOID';
        const { userErrors } = await attempt(server, 'invoicePaymentReport', { id: invoice.id, trigger });
        story.isWhole &&= trigger === 'PAID' || userErrors.length > 0;
      }
    },

    /** Gives back all unused time, from the newest invoice to the oldest. */
    async leave() {
      for (const invoice of (await audit()).standing)
        await note(invoice, { covers: 'UNUSED_TIME', settlement: 'REFUND' });
      const { available, held, charged } = await audit();
      expect(held).toBe(0);
      if (story.isWhole) expect({ available, charged }).toEqual({ available: 0, charged: story.earned });
    },
  };
}

test(
  'whatever is paid, changed, credited and voided, the books balance and a leaver owes only the time served',
  async () => {
    const options = runs(10, 200);
    const stories = fc.sample(
      fc.tuple(planKeys, fc.array(moves, { minLength: ROUNDS, maxLength: ROUNDS })),
      options,
    );
    const server = await startShop(PLANS);
    await perform(server, 'billingProfileUpsert', TAXED);
    const customers = [];
    for (const [first] of stories) customers.push(await follow(server, `c${customers.length}`, first));
    const each = async (action) => {
      for (const [index, story] of stories.entries())
        await action(customers[index], story[1]).catch((error) => {
          throw new Error(`In this story: ${JSON.stringify(story)}`, { cause: error });
        });
    };
    for (let round = 0; round <= ROUNDS; round++) {
      await server.advanceClock(at('04-01') + (round + 1) * 3 * DAY);
      await each((customer, list) => customer.take(list[round] ?? { kind: 'cancel' }, 3));
    }
    await each((customer) => customer.leave());
  },
  TIMEOUT,
);
