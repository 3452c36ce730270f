import { money } from '../../../platform/money/money.js';
import type { InvoiceLine } from '../invoices/types.js';
import type { Line } from './invoice.js';
import { lineTotal } from './totals.js';

export function lineView(line: Line, currency: string): InvoiceLine {
  const { id, name, quantity, period } = line;
  return { id, name, quantity, period, total: money(lineTotal(line), currency), native: line };
}
