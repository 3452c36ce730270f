import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { NativeInvoice } from '../invoice.js';
import { refundedOf } from '../totals.js';
import { moveCredit } from './balance.js';
import { readAccount } from './fee-credits.js';
import { paidInBalance } from './gifts.js';
import { creditEntries, feeCredits } from './tables.js';

/** The credit for unused time that no invoice has spent: what is held for this fee, and what is in the balance. */
export async function unspentCredit(reader: Reader, fee: NativeInvoice): Promise<Decimal> {
  const credits = await reader.find(feeCredits, { feeInvoiceId: fee.id });
  return sum(credits.map(({ held }) => held)).plus(await paidInBalance(reader, fee));
}

/** Takes away credit that the credit note `number` refunds or writes off, the held part first. */
export async function settleUnused(
  runtime: Runtime,
  tx: Transaction,
  fee: NativeInvoice,
  amount: Decimal,
  number: string,
): Promise<void> {
  let rest = amount;
  for (const credit of await tx.find(
    feeCredits,
    { feeInvoiceId: fee.id },
    { orderBy: { invoiceId: 'ASC' } },
  )) {
    const part = Decimal.min(rest, credit.held);
    if (part.isZero()) continue;
    const less = (before: string): string => new Decimal(before).minus(part).toFixed();
    tx.save(feeCredits, { ...credit, amount: less(credit.amount), held: less(credit.held) });
    rest = rest.minus(part);
  }
  await moveCredit(runtime, tx, fee, {
    amount: rest.negated(),
    reason: 'SETTLED',
    invoiceId: fee.id,
    note: number,
  });
}

/** A void takes the fee's credit notes with it, so the balance gets back what they took. */
export async function unsettleUnused(runtime: Runtime, tx: Transaction, fee: NativeInvoice): Promise<void> {
  if (new Decimal(fee.forgiven).isZero()) return;
  const move = { reason: 'SETTLED', invoiceId: fee.id } as const;
  const taken = await tx.find(creditEntries, { customerKey: fee.customerKey, ...move });
  await moveCredit(runtime, tx, fee, { ...move, amount: sum(taken.map(({ amount }) => amount)).negated() });
}

/**
 * A refund that was made at the provider can't be refused. As far as it pays back what was credited as unused
 * time, that credit leaves the balance, and it returns if the refund fails. Gives the new `reclaimed`.
 */
export async function reclaimRefunded(
  runtime: Runtime,
  tx: Transaction,
  fee: NativeInvoice,
): Promise<string> {
  const before = new Decimal(fee.reclaimed ?? 0);
  const { left, unused } = await readAccount(tx, { ...fee, reclaimed: '0' });
  const most = Decimal.min(
    left.negated(),
    unused,
    refundedOf(fee).minus(fee.refunded),
    before.plus(await paidInBalance(tx, fee)),
  );
  const reclaimed = Decimal.max(most, ZERO).abs();
  await moveCredit(runtime, tx, fee, {
    amount: before.minus(reclaimed),
    reason: 'SETTLED',
    invoiceId: fee.id,
  });
  return reclaimed.toFixed();
}
