import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { restoreHere, sqlite } from '../releases/engines.js';
import { startServer } from '../support/server.js';
import { pagesOf } from './pdf-text.js';
import { plain } from './support.js';

const DUNNING = 'workflow { overdueIsPastDue paymentRetries cancelAfterPastDue requirePaymentMethod }';
const OFF = {
  overdueIsPastDue: false,
  paymentRetries: [],
  cancelAfterPastDue: null,
  requirePaymentMethod: false,
};

test('what 0.1.0 stored has the newer settings off, and its invoices print their totals', async () => {
  const DATABASE_URL = await restoreHere(
    sqlite,
    gunzipSync(readFileSync('test/releases/0.1.0/tollgraph.db.gz')),
  );
  const server = await startServer({ DATABASE_URL });
  const { billingProfiles, invoices } = plain(
    await server.query(`{ billingProfiles { reverseCharge ${DUNNING} }
      invoices(provider: NATIVE) { nodes { number pdfUrl total { amount } ${DUNNING} } } }`),
  );
  const issued = invoices.filter(({ number }) => number);

  expect(issued).not.toEqual([]);
  for (const profile of billingProfiles) expect(profile).toEqual({ reverseCharge: false, workflow: OFF });
  for (const { workflow, pdfUrl, total } of issued) {
    const [text] = pagesOf(Buffer.from(await (await fetch(server.url + pdfUrl)).arrayBuffer()));
    expect(workflow).toEqual(OFF);
    expect(text.replaceAll(',', '')).toContain(`Total ${total} `);
    expect(text).not.toContain('without tax');
  }
});
