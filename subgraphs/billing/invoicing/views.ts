import { groupBy } from '../../../platform/collections.js';
import { sum } from '../../../platform/money/decimal.js';
import { money } from '../../../platform/money/money.js';
import type { InvoiceRow } from '../records/invoices/tables.js';
import type { InvoiceLine } from '../records/invoices/types.js';
import { type Line, nativeOf } from './invoice.js';
import { netOf } from './lines.js';
import { allLines, lineTotal } from './totals.js';
import type { InvoiceLineDetail, InvoiceTax } from './types.js';

/** Null for a mirrored invoice. */
export function lineViews(row: InvoiceRow): InvoiceLine[] | null {
  const native = nativeOf(row);
  return native ? allLines(native).map((line) => lineView(line, native.currency)) : null;
}

export function lineView(line: Line, currency: string): InvoiceLine {
  const { id, name, quantity, period } = line;
  const tax = money(line.taxed?.amount ?? '0', currency);
  return { id, name, quantity, period, tax, total: money(lineTotal(line), currency), native: line };
}

export function detailViews({ details }: Line, currency: string): InvoiceLineDetail[] {
  return details.map(({ unitAmount, amount, ...detail }) => ({
    ...detail,
    unitAmount: unitAmount === null ? null : money(unitAmount, currency),
    amount: money(amount, currency),
  }));
}

/** The lines' taxes, added up by rate. */
export function taxViews(lines: readonly Line[], currency: string): InvoiceTax[] {
  const taxes = lines.flatMap((line) => {
    const { taxed } = line;
    return taxed
      ? { ...taxed, base: netOf(line).minus(taxed.behavior === 'INCLUSIVE' ? taxed.amount : 0) }
      : [];
  });
  const byRate = groupBy(taxes, ({ name, percent, behavior }) => JSON.stringify([name, percent, behavior]));
  return [...byRate.values()].flatMap((group) =>
    group.slice(0, 1).map(({ name, percent, behavior }) => ({
      name,
      percent,
      behavior,
      base: money(sum(group.map(({ base }) => base)), currency),
      amount: money(sum(group.map(({ amount }) => amount)), currency),
    })),
  );
}
