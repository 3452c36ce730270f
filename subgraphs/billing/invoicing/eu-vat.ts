import type { Address, Party } from '../../../providers/facts/billing.js';

/** What follows the prefix in each member state's VAT ids. Only the form is checked, not the registration. */
const ID_FORMS: Record<string, RegExp | undefined> = {
  AT: /^U\d{8}$/,
  BE: /^[01]\d{9}$/,
  BG: /^\d{9,10}$/,
  CY: /^\d{8}[A-Z]$/,
  CZ: /^\d{8,10}$/,
  DE: /^\d{9}$/,
  DK: /^\d{8}$/,
  EE: /^\d{9}$/,
  ES: /^[A-Z\d]\d{7}[A-Z\d]$/,
  FI: /^\d{8}$/,
  FR: /^[A-Z\d]{2}\d{9}$/,
  GR: /^\d{9}$/,
  HR: /^\d{11}$/,
  HU: /^\d{8}$/,
  IE: /^\d[A-Z\d+*]\d{5}[A-Z]{1,2}$/,
  IT: /^\d{11}$/,
  LT: /^(\d{9}|\d{12})$/,
  LU: /^\d{8}$/,
  LV: /^\d{11}$/,
  MT: /^\d{8}$/,
  NL: /^\d{9}B\d{2}$/,
  PL: /^\d{10}$/,
  PT: /^\d{9}$/,
  RO: /^\d{2,10}$/,
  SE: /^\d{12}$/,
  SI: /^\d{8}$/,
  SK: /^\d{10}$/,
};

/** The postal codes of the places that Article 6 of the VAT Directive leaves out. */
const OUTSIDE: Record<string, RegExp | undefined> = {
  DE: /^(27498|78266)$/, // Heligoland, Büsingen
  ES: /^(35|38|51|52)\d{3}$/, // Canary Islands, Ceuta, Melilla
  FI: /^22\d{3}$/, // Åland
  FR: /^(97\d|98[4-8])\d{2}$/, // Overseas
  GR: /^6308[67]$/, // Mount Athos
  IT: /^(22061|23041)$/, // Campione d'Italia, Livigno
};

/** Greek ids start with EL, and Monaco counts as France. */
const COUNTS_AS: Record<string, string | undefined> = { EL: 'GR', MC: 'FR' };

const stateOf = (code: string): string => COUNTS_AS[code] ?? code;

/** The member state whose VAT applies at an address. Null outside the EU's VAT area, or with no country. */
export function vatStateAt(address: Address | null | undefined): string | null {
  const state = stateOf(address?.country ?? '');
  const isOutside = OUTSIDE[state]?.test(address?.postalCode?.replace(/\D/g, '') ?? '');
  return ID_FORMS[state] && !isOutside ? state : null;
}

export interface ReverseCharge {
  applies: boolean;
  /** Why it does not, where the customer's tax id suggests that it should. */
  obstacle?: string;
}

/** Whether the customer owes the VAT on a service, as a business in a member state that is not the supplier's. */
export function reverseChargeOf(supplier: Party | null, { taxId, address }: Party): ReverseCharge {
  const no = (obstacle?: string): ReverseCharge => ({ applies: false, obstacle });
  if (!taxId) return no();
  const id = taxId.value.toUpperCase().replace(/[\s.-]/g, '');
  const [state, place] = [stateOf(id.slice(0, 2)), vatStateAt(address)];
  const form = ID_FORMS[state];
  const home = vatStateAt(supplier?.address);
  if (state === 'XI')
    return no('An XI id covers goods only. For services, Northern Ireland is outside the EU.');
  if (!form?.test(id.slice(2))) {
    const isAbroad = address?.country ? place !== null && place !== home : form !== undefined;
    return no(isAbroad ? "The customer's tax id does not have the form of an EU VAT id." : undefined);
  }
  if (!supplier?.address?.country) return no("The supplier's address has no country.");
  if (address?.country && place === null) return no("The customer's address is outside the EU's VAT area.");
  if (address?.country && place !== state)
    return no(`The customer's VAT id is from ${state}, but its address is in ${address.country}.`);
  return { applies: state !== home };
}
