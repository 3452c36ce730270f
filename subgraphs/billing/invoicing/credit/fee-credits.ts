import { groupBy } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { netOf, type PricedLine } from '../lines.js';
import { findNative } from '../store.js';
import { rateCharged } from '../tax.js';
import { chargesOf, givenBack } from '../totals.js';
import { feeCredits } from './tables.js';

/** The credit lines, by the invoice of the fee that they give back. */
export function creditsByFee<Item extends PricedLine>(lines: readonly Item[]): Map<string, Item[]> {
  return groupBy(
    lines.filter(({ credits }) => credits),
    ({ credits }) => String(credits?.invoiceId),
  );
}

function isCreditOf({ credits }: Line, { source }: Line): boolean {
  return credits?.source === null || credits?.source === source;
}

/** A credit gives back the tax that its fee was charged, whatever the rates are now. */
export async function withFeeRates(reader: Reader, lines: readonly Line[]): Promise<Line[]> {
  const fees = new Map<string | undefined, NativeInvoice | null>();
  for (const id of creditsByFee(lines).keys()) fees.set(id, await findNative(reader, id));
  return lines.map((line) => {
    const fee = fees.get(line.credits?.invoiceId)?.lines.find((charge) => isCreditOf(line, charge));
    return fee ? { ...line, fixedRate: rateCharged(fee) } : line;
  });
}

/** What can still be given back of an invoice's charges, after its credit notes and earlier credits. */
export async function creditableOf(reader: Reader, fee: NativeInvoice | null): Promise<Decimal> {
  if (!fee || fee.state === 'VOIDED') return ZERO;
  const given = await reader.find(feeCredits, { feeInvoiceId: fee.id });
  const charged = chargesOf(fee.lines.filter((line) => netOf(line).gt(0)));
  return Decimal.max(charged.minus(givenBack(fee)).minus(sum(given.map(({ amount }) => amount))), ZERO);
}

/** Never gives back what was not charged, or was given back already. */
export async function limitCredits(reader: Reader, { lines, currency }: NativeInvoice): Promise<Line[]> {
  const shares = new Map<string | undefined, Decimal>();
  for (const [id, credits] of creditsByFee(lines)) {
    const wanted = chargesOf(credits).negated();
    const fee = await findNative(reader, id);
    // The fee's own line may have been lowered or removed while its invoice was a draft.
    const named = fee?.lines.filter(
      (line) => netOf(line).gt(0) && credits.some((credit) => isCreditOf(credit, line)),
    );
    const allowed = Decimal.min(await creditableOf(reader, fee), chargesOf(named ?? []));
    if (wanted.gt(allowed)) shares.set(id, allowed.dividedBy(wanted));
  }
  return lines.flatMap((line) => {
    const share = shares.get(line.credits?.invoiceId);
    return !share ? [line] : share.isZero() ? [] : [shrunk(line, share, currency)];
  });
}

function shrunk(line: Line, share: Decimal, currency: string): Line {
  const scale = (amount: Decimal | string): Decimal => roundToSubunit(share.times(amount), currency);
  const amount = scale(netOf(line)).minus(netOf(line)).toFixed();
  if (new Decimal(amount).isZero()) return line;
  return {
    ...line,
    details: [
      ...line.details,
      { kind: 'CHARGE', name: 'Credited before', quantity: null, unitAmount: null, amount },
    ],
    taxed: line.taxed && { ...line.taxed, amount: scale(line.taxed.amount).toFixed() },
  };
}
