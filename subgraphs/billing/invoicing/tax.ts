import { unique } from '../../../platform/collections.js';
import { Decimal } from '../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../platform/money/money.js';
import type { TaxBehavior } from '../../../platform/pricing/rate-cards.js';
import type { Address } from '../../../providers/facts/billing.js';
import { reverseChargeOf, vatStateAt } from './eu-vat.js';
import type { AppliedRate, Exemption, ExemptionReason, Line, LineTax, NativeInvoice } from './invoice.js';
import { asPriced, type LineDetail, netOf } from './lines.js';
import type { TaxRate, Workflow } from './profiles/workflow.js';

/** The most specific rate that applies. A code counts for more than a state, and a state for more than a country. */
export function matchRate(
  rates: readonly TaxRate[],
  address: Address | null,
  code: string | null,
): TaxRate | null {
  const fits = (wanted: string | null, actual: string | null | undefined): boolean =>
    wanted === null || wanted.toUpperCase() === actual?.toUpperCase();
  const weight = (rate: TaxRate): number =>
    (rate.code ? 4 : 0) + (rate.state ? 2 : 0) + (rate.country ? 1 : 0);
  const matching = rates.filter(
    (rate) =>
      fits(rate.code, code) && fits(rate.country, address?.country) && fits(rate.state, address?.state),
  );
  return matching.sort((left, right) => weight(right) - weight(left))[0] ?? null;
}

/** Rounded once for each line. An inclusive tax is the part of `net` that is tax. */
export function taxOn(net: Decimal, { name, percent, behavior }: AppliedRate, currency: string): LineTax {
  const rate = new Decimal(percent ?? 0);
  const base = behavior === 'INCLUSIVE' ? rate.plus(100) : 100;
  return {
    name,
    percent,
    behavior,
    amount: roundToSubunit(net.times(rate).dividedBy(base), currency).toFixed(),
  };
}

export function behaviorOf(line: Line, workflow: Workflow): TaxBehavior {
  return line.fixedRate?.behavior ?? line.tax?.behavior ?? workflow.defaultTaxBehavior;
}

/** What a billing profile says of tax. */
export interface TaxRules {
  /** None where a tax service takes their place. */
  taxRates: readonly TaxRate[];
  reverseCharge: boolean;
}

type Taxable = Pick<NativeInvoice, 'lines' | 'workflow' | 'supplier' | 'billedTo' | 'currency'>;

/** Taxes each line afresh, or says why it has no tax. */
export function taxLines(invoice: Taxable, { taxRates, reverseCharge }: TaxRules): Line[] {
  const { lines, workflow, supplier, billedTo, currency } = invoice;
  const isReversed = reverseCharge && reverseChargeOf(supplier, billedTo).applies;
  const leavesEu =
    vatStateAt(supplier?.address) && billedTo.address?.country && !vatStateAt(billedTo.address);

  const treatmentOf = (line: Line): AppliedRate | Exemption | null => {
    if (line.fixedRate !== undefined) return line.fixedRate ?? line.exemption ?? null;
    const rateAt = (address: Address | null): AppliedRate | null => {
      const rate = matchRate(taxRates, address, line.tax?.code ?? workflow.defaultTaxCode);
      return rate && { name: rate.name, percent: rate.percent, behavior: behaviorOf(line, workflow) };
    };
    const rate = rateAt(billedTo.address);
    const held = (one: AppliedRate | null): AppliedRate | null =>
      one?.behavior === 'INCLUSIVE' ? one : null;
    // A supplier who sells abroad only to businesses lists no rate there, and its prices hold its own.
    if (isReversed)
      return { reason: 'REVERSE_CHARGE', included: held(rate ?? rateAt(supplier?.address ?? null)) };
    if (!workflow.taxEnabled)
      return { reason: 'EXEMPT', note: workflow.taxExemptionNote, included: held(rate) };
    return rate ?? { reason: leavesEu ? 'OUTSIDE_EU' : 'NO_RATE' };
  };
  return lines.map(asPriced).map((line) => {
    const treatment = treatmentOf(line);
    return treatment && 'behavior' in treatment
      ? { ...line, taxed: taxOn(netOf(line), treatment, currency), exemption: null }
      : { ...withoutTax(line, treatment?.included, currency), taxed: null, exemption: treatment };
  });
}

function withoutTax(line: Line, included: AppliedRate | null | undefined, currency: string): Line {
  const tax = new Decimal(included ? taxOn(netOf(line), included, currency).amount : 0);
  if (!included || tax.isZero()) return line;
  const detail: LineDetail = {
    kind: 'CHARGE',
    name: `${included.name} ${included.percent ?? ''}% in the price, not charged`,
    quantity: null,
    unitAmount: null,
    amount: tax.negated().toFixed(),
    addedFor: 'TAX',
  };
  return { ...line, details: [...line.details, detail] };
}

export function exemptionOf({ taxed, exemption }: Line): Exemption | null {
  return taxed ? null : (exemption ?? null);
}

/** What makes a line that undoes this one be taxed as it was. */
export function taxedLike(line: Line): Pick<Line, 'fixedRate' | 'exemption'> {
  return { fixedRate: rateCharged(line), exemption: exemptionOf(line) };
}

const REASONS: Record<ExemptionReason, string> = {
  REVERSE_CHARGE: 'Reverse charge: the customer accounts for the VAT (Article 196 of Directive 2006/112/EC).',
  EXEMPT: 'Exempt from tax.',
  OUTSIDE_EU: "Not subject to EU VAT: the customer is outside the EU's VAT area.",
  NO_RATE: 'No tax is charged where no tax rate applies.',
};

/** Why some of these lines have no tax, a sentence for each reason. */
export function taxNotesOf(lines: readonly Line[]): string[] {
  const exemptions = lines.flatMap((line) => exemptionOf(line) ?? []);
  return unique(
    exemptions.map(({ reason, note }) => (note ? `${REASONS[reason]} ${note}` : REASONS[reason])),
  );
}

/** The rate that a line was taxed at. Where a tax service gave only an amount, it is worked back from that. */
export function rateCharged(line: Line): AppliedRate | null {
  if (!line.taxed) return null;
  const { name, percent, behavior, amount } = line.taxed;
  const base = behavior === 'INCLUSIVE' ? netOf(line).minus(amount) : netOf(line);
  const implied = base.isZero()
    ? '0'
    : new Decimal(amount).times(100).dividedBy(base).toDecimalPlaces(4).toFixed();
  return { name, behavior, percent: percent ?? implied };
}

/** For a provider's copy of the invoice, which must give the legal grounds too. */
export function footerOf({ lines, footer }: NativeInvoice): string | null {
  const notes = taxNotesOf(lines.filter(({ exemption }) => exemption?.reason !== 'NO_RATE'));
  return [...notes, footer ?? ''].join('\n').trim() || null;
}
