import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PREVIEW } from '../catalog/fixtures.js';
import { startSharedServer } from '../support/server.js';
import { hasCases, readCase } from './cases.js';

describe.skipIf(!hasCases)('prices', () => {
  let server;
  beforeAll(async () => {
    server = await startSharedServer();
  });
  afterAll(() => server.stop());

  test.each(hasCases ? readCase('prices.json') : [])(
    '$name',
    async ({ currency, price, discounts, quantity, expectedTotal }) => {
      const words = ['type', 'mode', 'paymentTerm'].map((name) => [name, price[name]?.toUpperCase()]);
      const variables = { currency, price: { ...price, ...Object.fromEntries(words) }, discounts, quantity };

      const { pricePreview } = await server.query(PREVIEW, variables, null);

      expect(pricePreview.total).toEqual({ amount: expectedTotal, currency });
    },
  );
});
