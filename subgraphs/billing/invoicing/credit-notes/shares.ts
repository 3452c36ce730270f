import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import { type Account, afterRebates, type LineAccount, type Share, spread } from '../credit/account.js';
import type { NativeInvoice } from '../invoice.js';
import { amountOwed, refundedOf } from '../totals.js';

export type Settlement = 'CREDIT_BALANCE' | 'REFUND';
export type Coverage = 'CHARGES' | 'UNUSED_TIME';

export interface NoteTerms {
  /** Null for an unpaid invoice. */
  settlement: Settlement | null;
  /** Without one, it takes all that it can. */
  amount?: DecimalText | null;
  covers?: Coverage | null;
  lineIds?: readonly string[] | null;
}

/** What a credit note can take. */
export interface Room {
  lines: LineAccount[];
  /** Of the credit for unused time. */
  unused: Decimal;
  most: Decimal;
}

export interface NoteShares {
  /** Credit for unused time that it settles. Its tax went back with that credit, so these have none. */
  unused: Share[];
  charges: Share[];
}

/** `unspent` is how much credit for unused time the customer still has. */
export function roomOf(
  invoice: NativeInvoice,
  account: Account,
  unspent: Decimal,
  { settlement, amount, covers: asked, lineIds }: NoteTerms,
): Room {
  // Credit in the balance is the customer's to spend, so it is paid out only when that is asked for.
  const covers = asked ?? (settlement === 'REFUND' && amount == null ? 'CHARGES' : null);
  const least = (...limits: Decimal[]): Decimal => Decimal.max(Decimal.min(...limits), ZERO);
  const named = account.lines.filter(({ line }) => lineIds?.includes(line.id) ?? true);
  const lines = afterRebates(account, named, invoice.currency);
  const charges =
    covers === 'UNUSED_TIME' ? ZERO : least(sum(lines.map(({ left }) => least(left))), account.left);
  if (settlement === 'CREDIT_BALANCE') return { lines, unused: ZERO, most: charges };

  // What credit paid for, from the balance or on the invoice itself, can only go back to the balance.
  const money = amountOwed(invoice).minus(refundedOf(invoice));
  const unused =
    covers === 'CHARGES' ? ZERO : least(sum(lines.map((one) => one.unused)), account.unused, unspent, money);
  return { lines, unused, most: least(charges.plus(unused), money) };
}

/** Unused time comes first, or the customer would have both the money and the credit. */
export function sharesOf(amount: Decimal, { lines, unused }: Room, currency: string): NoteShares {
  const settled = Decimal.min(amount, unused);
  const credits = lines.map((one) => ({ line: one.line, left: one.unused, taxLeft: ZERO }));
  return {
    unused: spread(settled, credits, currency),
    charges: spread(amount.minus(settled), lines, currency),
  };
}
