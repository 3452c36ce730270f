import { groupBy } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import { creditNotes } from '../../records/credit-notes/tables.js';
import type { Line, NativeInvoice } from '../invoice.js';
import type { PricedLine } from '../lines.js';
import { findNative } from '../store.js';
import { taxedLike } from '../tax.js';
import { type Account, accountOf, isCreditOf, withinAccounts } from './account.js';
import { feeCredits } from './tables.js';

/** The credit lines, by the invoice of the fee that they give back. */
export function creditsByFee<Item extends PricedLine>(lines: readonly Item[]): Map<string, Item[]> {
  return groupBy(
    lines.filter(({ credits }) => credits),
    ({ credits }) => String(credits?.invoiceId),
  );
}

/** The invoices whose fees these lines give back, by id. */
export async function feesOf(reader: Reader, lines: readonly Line[]): Promise<Map<string, NativeInvoice>> {
  const fees = new Map<string, NativeInvoice>();
  for (const id of creditsByFee(lines).keys()) {
    const fee = await findNative(reader, id);
    if (fee) fees.set(id, fee);
  }
  return fees;
}

/** A credit gives back the tax that its fee was charged, whatever the rates are now. */
export function withFeeRates(lines: readonly Line[], fees: ReadonlyMap<string, NativeInvoice>): Line[] {
  return lines.map((line) => {
    const fee = line.credits && fees.get(line.credits.invoiceId)?.lines.find((one) => isCreditOf(line, one));
    return fee ? { ...line, ...taxedLike(fee) } : line;
  });
}

/** The issued invoices that credit unused time of this one. */
async function invoicesCrediting(reader: Reader, { id }: NativeInvoice): Promise<NativeInvoice[]> {
  const found: NativeInvoice[] = [];
  for (const row of await reader.find(feeCredits, { feeInvoiceId: id }, { orderBy: { invoiceId: 'ASC' } })) {
    const invoice = await findNative(reader, row.invoiceId);
    if (invoice) found.push(invoice);
  }
  return found;
}

export async function readAccount(reader: Reader, invoice: NativeInvoice): Promise<Account> {
  const notes = await reader.find(creditNotes, { invoiceId: invoice.id, provider: 'NATIVE' });
  const later = await invoicesCrediting(reader, invoice);
  return accountOf(
    invoice,
    notes.flatMap(({ details }) => details.lines),
    later.flatMap(({ lines }) => lines.filter(({ credits }) => credits?.invoiceId === invoice.id)),
  );
}

/** Never gives back what was not charged, or was given back already. */
export async function limitCredits(reader: Reader, { lines, currency }: NativeInvoice): Promise<Line[]> {
  const accounts = new Map<string, Account>();
  for (const [id, fee] of await feesOf(reader, lines)) accounts.set(id, await readAccount(reader, fee));
  return withinAccounts(lines, accounts, currency);
}
