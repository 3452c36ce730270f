import { describe, expect, test } from 'vitest';
import { addDuration } from '../../platform/time/duration.js';
import { readInvoice } from '../invoicing/support.js';
import { at, customerOf, fee, plan, seat, startShop } from '../subscriptions/support.js';
import { hasCases, readCase } from './cases.js';

const cases = hasCases ? readCase('coupons-and-seats.json').cases : [];
const about = (wanted) => cases.filter(({ topic }) => topic === wanted);
const midnight = (day) => `${day}T00:00:00Z`;

describe.skipIf(!hasCases)('coupons', () => {
  test.each(about('coupons'))('$id', async ({ input, expected }) => {
    const cards = input.lines.map(({ name, amount }) => fee(amount, { key: name, name }));
    const [coupon] = input.coupons;
    const coupons = [{ code: 'CASE', ...coupon, ...(coupon.amountOff && { currency: 'USD' }) }];
    const server = await startShop([plan('case', cards)], { coupons });
    const customer = customerOf(server);
    const discountOf = async () => {
      const selection = 'discount { amount } lines { nodes { details { couponCode amount { amount } } } }';
      const { discount, lines } = await readInvoice(server, await customer.lastInvoice(), selection);
      const shares = lines.flatMap(({ details }) => details.filter(({ couponCode }) => couponCode));
      return { discount, discountByLine: shares.map(({ amount }) => amount.replace('-', '')) };
    };

    await customer.subscribe('case', { couponCode: 'case' });
    const first = {
      ...(await discountOf()),
      ...(await customer.subscription('coupon { periodsLeft }')).coupon,
    };
    await server.advanceClock(at('05-01'));

    expect({ ...first, couponEnds: (await discountOf()).discount === '0.00' }).toMatchObject(expected);
  });
});

describe.skipIf(!hasCases)('seats', () => {
  test.each(about('seats').filter(({ input }) => input.period))('$id', async ({ input, expected }) => {
    const [{ on, quantity }] = input.changes;
    const start = midnight(input.period.from);
    const server = await startShop([plan('case', [seat(input.unitPrice)])], { now: start });
    const [growing, joining] = [customerOf(server, 'growing'), customerOf(server, 'joining')];
    await growing.subscribe('case');
    await server.advanceClock(at(midnight(on)));

    // A subscription has at least one seat, so these come on top of one, or with a start in mid-period.
    await growing.setSeats(1 + quantity);
    await joining.subscribe('case', { quantity, billingAnchor: start });

    for (const customer of [growing, joining])
      expect((await customer.lastInvoice()).lines).toMatchObject([
        { quantity: String(expected.quantity), total: expected.amount },
      ]);
  });

  test.each(about('seats').filter(({ input }) => input.start))('$id', async ({ input, expected }) => {
    const [{ on, quantity }] = input.changes;
    const server = await startShop([plan('case', [seat(input.unitPrice)])], { now: midnight(input.start) });
    const customer = customerOf(server);
    await customer.subscribe('case', { quantity: input.quantity });

    await customer.setSeats(quantity, { timing: 'NEXT_BILLING_CYCLE' });
    await server.advanceClock(addDuration(at(midnight(on)), 'P1D'));

    expect(await customer.totals()).toEqual(expected.amounts);
  });
});
