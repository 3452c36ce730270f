import { optionalRange, type Where } from '../../../../platform/database/where.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../../customers/access.js';
import { NEWEST_FIRST } from '../columns.js';
import { type InvoiceRow, invoices } from './tables.js';
import type { Invoice, InvoicesArgs } from './types.js';

const loadRow = rowLoader(invoices, 'id');

export async function loadInvoice(context: Context, id: string | null | undefined): Promise<Invoice | null> {
  const row = id == null ? null : await loadRow(context, id);
  return row && maySeeFinances(context.caller, row.customerKey) ? invoiceView(row) : null;
}

/** With no `customerKey`, for backends only. */
export function listInvoices(
  context: Context,
  args: InvoicesArgs,
  customerKey?: string,
): Promise<Connection<Invoice>> | null {
  if (customerKey !== undefined && !maySeeFinances(context.caller, customerKey)) return null;
  return loadPage(context, args, {
    table: invoices,
    where: {
      customerKey,
      provider: args.provider ?? undefined,
      status: args.status ?? { not: 'GATHERING' },
      ...issuedWithin(args),
    },
    orderBy: NEWEST_FIRST,
    toNode: invoiceView,
  });
}

export function invoiceView(row: InvoiceRow): Invoice {
  const { id, provider, number, status, details } = row;
  return { ...details, id, provider, number, status, createdAt: row.createdAt || null, row };
}

/** One that has no date of issue goes by when it was made. */
function issuedWithin({
  issuedFrom,
  issuedTo,
}: Pick<InvoicesArgs, 'issuedFrom' | 'issuedTo'>): Where<InvoiceRow> {
  const range = optionalRange({ gte: issuedFrom, lt: issuedTo });
  if (!range) return {};
  return {
    $or: [
      { details: { jsonNumber: ['issuedAt', range] } },
      { details: { jsonNumber: ['issuedAt', null] }, createdAt: range },
    ],
  };
}
