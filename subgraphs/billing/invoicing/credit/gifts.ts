import type { Reader } from '../../../../platform/database/reader.js';
import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { findNative } from '../store.js';
import { chargesOf } from '../totals.js';
import type { Purse } from './balance.js';
import { creditEntries, feeCredits } from './tables.js';

/**
 * The part of a balance that was no gift, and so may be paid out. An invoice spends gifts first, and a gift
 * that comes back from it is still one. The order of the entries matters: a gift replaces nothing spent before.
 */
export async function paidInBalance(reader: Reader, { customerKey, currency }: Purse): Promise<Decimal> {
  const entries = await reader.find(
    creditEntries,
    { customerKey, currency },
    { orderBy: { position: 'ASC' } },
  );
  let gift = ZERO;
  const spentOn = new Map<string | null, Decimal>();
  const comeBack = (invoiceId: string | null, most: Decimal): Decimal => {
    const spent = spentOn.get(invoiceId) ?? ZERO;
    const part = Decimal.max(Decimal.min(spent, most), ZERO);
    spentOn.set(invoiceId, spent.minus(part));
    gift = gift.plus(part);
    return part;
  };

  for (const { reason, invoiceId, balance, ...entry } of entries) {
    let amount = new Decimal(entry.amount);
    if (reason === 'ADJUSTMENT') gift = Decimal.max(gift.plus(amount), ZERO);
    else if (reason === 'APPLIED' && gift.gt(0)) {
      const part = Decimal.min(gift, amount.negated());
      spentOn.set(invoiceId, part);
      gift = gift.minus(part);
    } else if (reason === 'INVOICE_VOIDED' || reason === 'CREDIT_NOTE') comeBack(invoiceId, amount);
    else if (
      reason === 'EXCESS_CREDIT' &&
      invoiceId !== null &&
      [...spentOn.values()].some((spent) => spent.gt(0))
    )
      for (const credit of await reader.find(
        feeCredits,
        { invoiceId },
        { orderBy: { feeInvoiceId: 'ASC' } },
      )) {
        const spent = spentOn.get(credit.feeInvoiceId);
        const fee = spent?.gt(0) && (await findNative(reader, credit.feeInvoiceId));
        if (!spent || !fee) continue;
        // The gift paid for the time that was served, as far as that goes.
        const served = chargesOf(fee.lines.filter(({ credits }) => !credits)).minus(credit.amount);
        amount = amount.minus(comeBack(fee.id, Decimal.min(amount, spent.minus(served))));
      }
    gift = Decimal.min(gift, balance);
  }
  return new Decimal(entries.at(-1)?.balance ?? 0).minus(gift);
}
