import { reverseChargeOf } from './eu-vat.js';
import type { NativeInvoice, ValidationIssue } from './invoice.js';
import type { TaxRules } from './tax.js';

export function warning(
  component: ValidationIssue['component'],
  code: string,
  message: string,
): ValidationIssue {
  return { severity: 'WARNING', component, code, message };
}

export function critical(
  component: ValidationIssue['component'],
  code: string,
  message: string,
): ValidationIssue {
  return { severity: 'CRITICAL', component, code, message };
}

/** Missing details are warnings. Only tax that the profile enforces blocks an invoice. */
export function issuesOf(
  invoice: NativeInvoice,
  rules: TaxRules,
  taxService: string | null,
): ValidationIssue[] {
  const { supplier, billedTo } = invoice;
  const wanted = [
    [supplier?.name, 'SUPPLIER_MISSING', 'The billing profile names no supplier.'],
    [supplier?.address, 'SUPPLIER_ADDRESS_MISSING', 'The supplier has no address.'],
    [supplier?.taxId, 'SUPPLIER_TAX_ID_MISSING', 'The supplier has no tax id.'],
    [billedTo.address, 'CUSTOMER_ADDRESS_MISSING', 'The customer has no address.'],
    [billedTo.taxId, 'CUSTOMER_TAX_ID_MISSING', 'The customer has no tax id.'],
  ] as const;
  return [
    ...taxIssues(invoice, rules, taxService),
    ...wanted.filter(([value]) => !value).map(([, code, message]) => warning('INVOICING', code, message)),
  ];
}

function taxIssues(
  { workflow, lines, supplier, billedTo }: NativeInvoice,
  { taxRates, reverseCharge }: TaxRules,
  taxService: string | null,
): ValidationIssue[] {
  if (!workflow.taxEnabled) return [];
  const issue = workflow.taxEnforced ? critical : warning;
  if (taxService !== null) {
    return billedTo.address?.country
      ? []
      : [issue('TAX', 'TAX_LOCATION_MISSING', `${taxService} needs the customer's country.`)];
  }
  const { applies, obstacle } = reverseCharge ? reverseChargeOf(supplier, billedTo) : { applies: false };
  if (applies) return [];
  const issues = obstacle ? [warning('TAX', 'REVERSE_CHARGE_NOT_APPLIED', obstacle)] : [];
  const untaxed = lines.find((line) => line.taxed === null && line.fixedRate === undefined);
  if (untaxed && (workflow.taxEnforced || taxRates.length > 0))
    issues.push(
      issue('TAX', 'TAX_RATE_MISSING', `No tax rate of the billing profile applies to "${untaxed.name}".`),
    );
  return issues;
}
