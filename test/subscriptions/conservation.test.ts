import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../platform/money/decimal.js';
import { DAY } from '../../platform/time/duration.js';
import { at, customerOf, fee, included, plan, report, startShop, tokens, voidInvoice } from './support.js';

const tiers = [{ upToAmount: 500, unitPrice: '0.031' }, { unitPrice: '0.007' }];
const offered = { addons: [{ key: 'seats', fromPlanPhase: 'default' }] };
const addons = [{ key: 'seats', name: 'Seats', instanceType: 'multiple', rateCards: [fee(6.99)] }];
const plans = [
  plan('small', [fee(9.99), tokens({ type: 'tiered', mode: 'graduated', tiers }, included(100))], offered),
  plan(
    'large',
    [fee(89.5, { discounts: { percentage: 15 } }), tokens({ type: 'tiered', mode: 'volume', tiers })],
    offered,
  ),
];

const steps = fc.array(
  fc.record({
    wait: fc.noBias(fc.integer({ min: 1, max: 14 * DAY })),
    units: fc.noBias(fc.nat(400)),
    action: fc.oneof(
      fc.record({ planKey: fc.constantFrom('small', 'large') }),
      fc.record({ addonKey: fc.constant('seats'), quantity: fc.nat(4) }),
    ),
    mishap: fc.constantFrom('late usage', 'invoice now', 'void oldest', 'void newest', 'pay'),
  }),
  { minLength: 8, maxLength: 10 },
);

const unpaidOf = async (customer) =>
  (await customer.invoices()).filter(({ status }) => !['DRAFT', 'PAID', 'VOIDED'].includes(status));

test('late usage, progressive invoices, returned lines and early payments never change what a customer pays in all', async () => {
  await fc.assert(
    fc.asyncProperty(steps, async (story) => {
      const server = await startShop(plans, { addons });
      const both = [customerOf(server, 'calm'), customerOf(server, 'troubled')];
      const [calm, troubled] = both;
      for (const customer of both) await customer.subscribe('small');
      const late = [];
      let now = at('04-01');

      for (const { wait, units, action, mishap } of story) {
        const time = new Date(now).toISOString();
        await calm.use(units, time);
        if (mishap === 'late usage') late.push([units, time]);
        else await troubled.use(units, time);
        await server.advanceClock((now += wait));

        const invoice = (await unpaidOf(troubled)).at(mishap === 'void newest' ? -1 : 0);
        if (mishap === 'invoice now') await troubled.invoiceNow();
        if (invoice && mishap === 'pay') await report(server, invoice, 'PAID');
        if (invoice && mishap.startsWith('void')) await voidInvoice(server, invoice, 'PENDING');
        for (const customer of both) await customer.act('planKey' in action ? 'Change' : 'AddonSet', action);
      }
      for (const customer of both) await customer.act('Cancel');
      await server.advanceClock(now + DAY);
      for (const event of late) await troubled.use(...event);
      await server.advanceClock(now + 3 * DAY);

      const paidInAll = async (customer) => {
        for (const invoice of await unpaidOf(customer)) await report(server, invoice, 'PAID');
        const paid = (await customer.invoices()).filter(({ status }) => status !== 'VOIDED');
        return sum(paid.map(({ total }) => total))
          .minus(await customer.credit())
          .toFixed(2);
      };
      expect(await paidInAll(troubled)).toBe(await paidInAll(calm));
      await server.stop();
    }),
    { seed: 11, numRuns: 1, endOnFailure: true },
  );
});
