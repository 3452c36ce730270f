import type { Transaction } from '../../../../platform/database/transaction.js';
import { newId } from '../../../../platform/ids.js';
import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { flatDetails } from '../lines.js';
import { addPending, removePending } from '../pending/queue.js';
import { findNative } from '../store.js';
import { rateCharged } from '../tax.js';
import { chargesOf, totalsOf } from '../totals.js';
import { moveCredit } from './balance.js';
import { creditsByFee } from './fee-credits.js';
import { type FeeCreditRow, feeCredits } from './tables.js';

/** At issue: spends the balance, and carries forward whatever the credits exceed the charges by. */
export async function bookCredit(runtime: Runtime, tx: Transaction, invoice: NativeInvoice): Promise<void> {
  const { id: invoiceId, customerKey, currency } = invoice;
  const { creditApplied, creditCarried } = totalsOf(invoice);
  await moveCredit(runtime, tx, invoice, { amount: creditApplied.negated(), reason: 'APPLIED', invoiceId });

  let excess = creditCarried;
  for (const [feeInvoiceId, lines] of creditsByFee(invoice.lines)) {
    const amount = Decimal.max(chargesOf(lines).negated(), ZERO);
    const isPaid = (await findNative(tx, feeInvoiceId))?.state === 'PAID';
    const held = isPaid ? ZERO : Decimal.min(excess, amount);
    excess = excess.minus(held);
    tx.save(feeCredits, {
      feeInvoiceId,
      invoiceId,
      customerKey,
      currency,
      amount: amount.toFixed(),
      held: held.toFixed(),
      rate: lines.map(rateCharged)[0] ?? null,
      reversalLineId: null,
    });
  }
  await moveCredit(runtime, tx, invoice, { amount: excess, reason: 'EXCESS_CREDIT', invoiceId });
}

/** The fee is paid, so the credit that waited for it is real money. */
export async function releaseHeldCredit(
  runtime: Runtime,
  tx: Transaction,
  fee: NativeInvoice,
): Promise<void> {
  for (const credit of await tx.find(feeCredits, { feeInvoiceId: fee.id })) {
    const { held, invoiceId } = credit;
    tx.save(feeCredits, { ...credit, held: '0' });
    await moveCredit(runtime, tx, credit, { amount: new Decimal(held), reason: 'EXCESS_CREDIT', invoiceId });
  }
}

/** On a void or a deletion: undoes the credit that the invoice spent, gave, and was the ground for. */
export async function undoCredit(runtime: Runtime, tx: Transaction, invoice: NativeInvoice): Promise<void> {
  const giveBack = (amount: Decimal): Promise<void> =>
    moveCredit(runtime, tx, invoice, { amount, reason: 'INVOICE_VOIDED', invoiceId: invoice.id });
  if (invoice.number !== null) await giveBack(new Decimal(invoice.creditApplied));

  // A credit that is itself withdrawn must not also be charged back.
  for (const credit of await tx.find(feeCredits, { invoiceId: invoice.id })) {
    if (credit.reversalLineId === null) continue;
    const removed = await removePending(runtime, tx, invoice.customerKey, [credit.reversalLineId]);
    if (removed.length === 0) await giveBack(new Decimal(credit.amount));
  }
  await tx.delete(feeCredits, { invoiceId: invoice.id });

  // An issued invoice never changes, so the credit that one has used is charged back on the next.
  for (const credit of await tx.find(feeCredits, { feeInvoiceId: invoice.id })) {
    const used = new Decimal(credit.amount).minus(credit.held);
    const line = used.isZero() ? null : await reversalOf(runtime, tx, credit, used);
    tx.save(feeCredits, { ...credit, amount: used.toFixed(), held: '0', reversalLineId: line?.id ?? null });
    if (line) await addPending(runtime, tx, invoice, [{ line, invoiceAt: null }]);
  }
}

async function reversalOf(
  runtime: Runtime,
  tx: Transaction,
  credit: FeeCreditRow,
  used: Decimal,
): Promise<Line> {
  const creditedOn = await findNative(tx, credit.invoiceId);
  const name = 'Reversal of a credit';
  return {
    id: newId(),
    managedBy: 'SYSTEM',
    source: null,
    subscriptionId: null,
    name,
    description: `Invoice ${creditedOn?.number ?? credit.invoiceId} credited a fee that has since been withdrawn.`,
    period: null,
    quantity: '1',
    invoiceAt: runtime.clock.now(),
    details: flatDetails(name, used),
    fixedRate: credit.rate && { ...credit.rate, behavior: 'INCLUSIVE' },
    taxed: null,
  };
}
