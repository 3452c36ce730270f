import { rejection } from '../../../../platform/errors.js';
import { InputReview } from '../../../../platform/input-review.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import { money, roundToSubunit } from '../../../../platform/money/money.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { once } from '../../customers/idempotency/once.js';
import { declareCustomer } from '../../customers/save.js';
import { readCurrency } from '../currency.js';
import { balanceOf, moveCredit } from './balance.js';
import type { CreditBalanceAdjustInput } from './types.js';

/** Gives the currency of the balance. */
export async function adjustCredit(runtime: Runtime, input: CreditBalanceAdjustInput): Promise<string> {
  const { customerKey, note } = input;
  const amount = new Decimal(input.amount);
  const review = new InputReview(['input']);
  const currency = await readCurrency(runtime.database.read, review, input);
  review.check(!amount.isZero(), 'amount', "The amount can't be zero.");
  review.check(
    roundToSubunit(amount, currency).eq(amount),
    'amount',
    "The amount is finer than the currency's subunit.",
  );
  review.text('note', note, 1000);
  review.conclude();

  return runtime.database.write((tx) =>
    once(runtime, tx, { operation: 'creditBalanceAdjust', customerKey, input }, async () => {
      const purse = { customerKey, currency };
      const balance = await balanceOf(tx, purse);
      if (balance.plus(amount).lt(0))
        throw rejection(
          'INVALID',
          ['input', 'amount'],
          `The balance is only ${money(balance, currency).amount} ${currency}.`,
        );
      await declareCustomer(runtime, tx, customerKey);
      await moveCredit(runtime, tx, purse, { amount, reason: 'ADJUSTMENT', note });
      return currency;
    }),
  );
}
