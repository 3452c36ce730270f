import type Stripe from 'stripe';
import type { TaxId } from '../../../../../providers/facts/billing.js';
import type { ValidationIssue } from '../../invoice.js';
import { warning } from '../../validation.js';
import { hasStatus } from './client.js';

const EU_VAT_NUMBER =
  /^(AT|BE|BG|CY|CZ|DE|DK|EE|EL|ES|FI|FR|HR|HU|IE|IT|LT|LU|LV|MT|NL|PL|PT|RO|SE|SI|SK|XI)\w*\d/;

function bare(value: string): string {
  return value.replace(/[\s./-]/g, '').toUpperCase();
}

/** Stripe prints a customer's tax ids on its invoices, and needs one to apply the reverse charge. */
export async function pushTaxId(
  stripe: Stripe,
  customer: string,
  taxId: TaxId | null,
): Promise<ValidationIssue[]> {
  if (!taxId) return [];
  const refused = (reason: string): ValidationIssue[] => [
    warning('TAX', 'STRIPE_TAX_ID_REFUSED', `Stripe does not have the customer's tax id. ${reason}`),
  ];
  const { value } = taxId;
  const known = await stripe.customers.listTaxIds(customer, { limit: 100 });
  if (known.data.some((each) => bare(each.value) === bare(value))) return [];
  const type = taxId.type ?? (EU_VAT_NUMBER.test(bare(value)) ? 'eu_vat' : null);
  if (type === null) return refused('Give it a type, such as gb_vat.');
  try {
    await stripe.customers.createTaxId(customer, { type, value });
    return [];
  } catch (error) {
    if (!hasStatus(stripe, error, 400)) throw error;
    return refused((error as Error).message);
  }
}
