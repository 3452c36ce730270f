import { groupBy } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { newId } from '../../../../platform/ids.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { flatDetails, netOf } from '../lines.js';
import { addPending, pendingOf, removePending } from '../pending/queue.js';
import { findNative } from '../store.js';
import { rateCharged, taxedLike } from '../tax.js';
import { chargesOf, totalsOf } from '../totals.js';
import { spread } from './account.js';
import { moveCredit } from './balance.js';
import { creditsByFee } from './fee-credits.js';
import { feeCredits } from './tables.js';
import { unsettleUnused } from './unused.js';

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
  await unsettleUnused(runtime, tx, invoice);

  // A credit that is itself withdrawn must not also be charged back.
  for (const { reversalLineId, amount } of await tx.find(feeCredits, { invoiceId: invoice.id })) {
    if (reversalLineId === null) continue;
    const waiting = (await pendingOf(tx, invoice.customerKey)).map(({ id }) => id);
    const reversals = waiting.filter((id) => id.startsWith(reversalLineId));
    const removed = await removePending(runtime, tx, invoice.customerKey, reversals);
    await giveBack(new Decimal(amount).minus(sum(removed.map(netOf))));
  }
  await tx.delete(feeCredits, { invoiceId: invoice.id });

  // An issued invoice never changes, so the credit that one has used is charged back on the next.
  for (const credit of await tx.find(feeCredits, { feeInvoiceId: invoice.id })) {
    const used = new Decimal(credit.amount).minus(credit.held);
    const creditedOn = used.isZero() ? null : await findNative(tx, credit.invoiceId);
    const lines = creditedOn ? reversalsOf(creditedOn, invoice.id, used, runtime.clock.now()) : [];
    tx.save(feeCredits, {
      ...credit,
      amount: used.toFixed(),
      held: '0',
      reversalLineId: lines[0]?.id ?? null,
    });
    await addPending(
      runtime,
      tx,
      invoice,
      lines.map((line) => ({ line, invoiceAt: null })),
    );
  }
}

/** One line for each way in which the credits were taxed. */
function reversalsOf(creditedOn: NativeInvoice, feeInvoiceId: string, used: Decimal, now: Instant): Line[] {
  const credits = creditsByFee(creditedOn.lines).get(feeInvoiceId) ?? [];
  const byRate = [...groupBy(credits, (line) => JSON.stringify(taxedLike(line))).values()].flatMap((group) =>
    group.slice(0, 1).map((line) => ({ line, left: chargesOf(group).negated(), taxLeft: ZERO })),
  );
  const id = newId();
  const name = 'Reversal of a credit';
  return spread(used, byRate, creditedOn.currency).map(({ line, total }, index) => {
    const { fixedRate, exemption } = taxedLike(line);
    return {
      id: index === 0 ? id : `${id}-${index}`,
      managedBy: 'SYSTEM',
      source: null,
      subscriptionId: null,
      name,
      description: `Invoice ${String(creditedOn.number)} credited a fee that has since been withdrawn.`,
      period: null,
      quantity: '1',
      invoiceAt: now,
      details: flatDetails(name, total),
      // The amount is what the customer got, so no tax is added to it or taken out.
      fixedRate: fixedRate ? { ...fixedRate, behavior: 'INCLUSIVE' } : null,
      exemption: exemption && { ...exemption, included: null },
      taxed: null,
    };
  });
}
