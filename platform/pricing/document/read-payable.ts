import { Decimal, type DecimalText } from '../../money/decimal.js';
import { roundToSubunit } from '../../money/money.js';
import type { Input } from './input.js';

export interface Payable {
  amount: DecimalText | null;
  currency: string | null;
}

/** An optional amount that changes hands as it is, and its currency. Each needs the other. */
export function readPayable(amountInput: Input, currencyInput: Input): Payable {
  if (!amountInput.isPresent) {
    currencyInput.optional?.report(`A \`currency\` goes only with \`${amountInput.path.at(-1)}\`.`);
    return { amount: null, currency: null };
  }
  const [amount, currency] = [amountInput.positiveAmount(), currencyInput.currency()];
  if (currencyInput.isReadable && !roundToSubunit(new Decimal(amount), currency).equals(amount))
    amountInput.refuse(
      `an amount that can be paid in ${currency}, with no fraction of its smallest unit`,
      null,
    );
  return { amount, currency };
}
