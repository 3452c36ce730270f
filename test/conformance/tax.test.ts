import { describe, expect, test } from 'vitest';
import { item, payer } from '../invoicing/support.js';
import { startServer } from '../support/server.js';
import { hasCases, readCase } from './cases.js';

const cases = hasCases ? readCase('coupons-and-seats.json').cases : [];

describe.skipIf(!hasCases)('tax', () => {
  test.each(cases.filter(({ input }) => input.customer?.includes('exempt')))(
    '$id',
    async ({ input, expected }) => {
      const server = await startServer();
      const taxRates = [{ name: 'VAT', percent: input.inclusivePercent }];
      const lines = input.lines.map(({ name, amount }) =>
        item(amount, { name, taxConfig: { behavior: 'INCLUSIVE' } }),
      );
      const exempt = await payer(server, { taxRates, workflow: { taxEnabled: false } });
      const abroad = await payer(
        server,
        { taxRates, reverseCharge: true, supplier: { name: 'Seller', address: { country: 'DE' } } },
        { taxId: { value: 'ATU12345678' } },
      );

      for (const customer of [exempt, abroad]) expect(await customer.bill(...lines)).toMatchObject(expected);
    },
  );
});
