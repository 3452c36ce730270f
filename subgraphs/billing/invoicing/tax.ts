import { Decimal } from '../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../platform/money/money.js';
import type { TaxBehavior } from '../../../platform/pricing/rate-cards.js';
import type { Address } from '../../../providers/facts/billing.js';
import type { AppliedRate, Line, LineTax, NativeInvoice } from './invoice.js';
import { netOf } from './lines.js';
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

/** Taxes each line afresh from the configured rates. */
export function taxLines(
  {
    lines,
    workflow,
    billedTo,
    currency,
  }: Pick<NativeInvoice, 'lines' | 'workflow' | 'billedTo' | 'currency'>,
  rates: readonly TaxRate[],
): Line[] {
  const rateOf = (line: Line): AppliedRate | null => {
    if (line.fixedRate !== undefined) return line.fixedRate;
    if (!workflow.taxEnabled) return null;
    const rate = matchRate(rates, billedTo.address, line.tax?.code ?? workflow.defaultTaxCode);
    return rate && { ...rate, behavior: behaviorOf(line, workflow) };
  };
  return lines.map((line) => {
    const rate = rateOf(line);
    return { ...line, taxed: rate && taxOn(netOf(line), rate, currency) };
  });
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
