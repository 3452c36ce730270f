import { CURRENCY_CODES } from '../../../platform/money/currencies.js';
import { subunitDigits } from '../../../platform/money/money.js';
import type { Currency } from './types.js';

let currencies: Currency[] | undefined;

export function listCurrencies(): Currency[] {
  return (currencies ??= CURRENCY_CODES.map((code) => {
    const parts = new Intl.NumberFormat('en', { style: 'currency', currency: code }).formatToParts(0);
    return {
      code,
      name: new Intl.DisplayNames('en', { type: 'currency' }).of(code) ?? code,
      symbol: parts.find(({ type }) => type === 'currency')?.value ?? code,
      subunits: subunitDigits(code),
    };
  }));
}
