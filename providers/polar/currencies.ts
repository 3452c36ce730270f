import type { ProviderName } from '../../platform/ids.js';

const WHOLE_CURRENCIES = 'BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF'.split(' ');

/** All but a few currencies are counted in hundredths, whatever ISO 4217 says of them. */
export function polarDigits(provider: ProviderName, currency: string): number {
  const code = currency.toUpperCase();
  return WHOLE_CURRENCIES.includes(code) || (provider === 'SPAIRE' && code === 'UGX') ? 0 : 2;
}
