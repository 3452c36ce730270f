import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { customerLocks } from '../../customers/locks.js';
import { announce } from '../events.js';
import { creditBalances, creditEntries, type CreditReason } from './tables.js';

export interface Purse {
  customerKey: string;
  currency: string;
}

export interface CreditMove {
  amount: Decimal;
  reason: CreditReason;
  invoiceId?: string;
  note?: string | null;
}

export async function balanceOf(reader: Reader, { customerKey, currency }: Purse): Promise<Decimal> {
  return new Decimal((await reader.findOne(creditBalances, { customerKey, currency }))?.amount ?? 0);
}

/** The one way to change a balance. */
export async function moveCredit(
  runtime: Runtime,
  tx: Transaction,
  { customerKey, currency }: Purse,
  { amount, reason, invoiceId, note }: CreditMove,
): Promise<void> {
  tx.assertHolds(customerLocks.of(customerKey));
  if (amount.isZero()) return;
  const balance = (await balanceOf(tx, { customerKey, currency })).plus(amount).toFixed();
  const last = await tx.findOne(creditEntries, { customerKey }, { position: 'DESC' });
  tx.save(creditBalances, { customerKey, currency, amount: balance });
  tx.save(creditEntries, {
    customerKey,
    position: (last?.position ?? 0) + 1,
    currency,
    amount: amount.toFixed(),
    balance,
    reason,
    invoiceId: invoiceId ?? null,
    note: note ?? null,
    createdAt: runtime.clock.now(),
  });
  announce(runtime, tx, 'credit_balance.changed', { customerKey, refs: { invoiceId } });
}
