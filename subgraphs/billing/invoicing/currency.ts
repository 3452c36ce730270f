import type { Reader } from '../../../platform/database/reader.js';
import type { InputReview } from '../../../platform/input-review.js';
import { parseCurrency } from '../../../platform/money/currencies.js';
import { customers } from '../customers/tables.js';
import { NEWEST_FIRST } from '../records/columns.js';
import { invoices } from '../records/invoices/tables.js';

/** The currency that an input names, else the customer's own, else that of its last invoice. */
export async function readCurrency(
  reader: Reader,
  review: InputReview,
  { customerKey, currency }: { customerKey: string; currency?: string | null },
): Promise<string> {
  review.name('customerKey', customerKey);
  const given =
    currency ??
    (await reader.findOne(customers, { key: customerKey }))?.profile?.currency ??
    (await reader.findOne(invoices, { customerKey, provider: 'NATIVE' }, NEWEST_FIRST))?.details.total
      .currency;
  const code = parseCurrency(given ?? '');
  const message =
    given === undefined
      ? 'Give a currency, since the customer has none.'
      : 'A currency is an ISO 4217 code, such as USD.';
  review.check(code !== null, 'currency', message);
  return code ?? '';
}
