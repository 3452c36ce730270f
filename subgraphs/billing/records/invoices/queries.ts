import { quote, Sql, sql } from '../../../../platform/database/sql.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../../customers/access.js';
import { NEWEST_FIRST } from '../columns.js';
import { type InvoiceRow, invoices } from './tables.js';
import type { Invoice, InvoicesArgs } from './types.js';

const loadRow = rowLoader(invoices, 'id');

/** A JSON null is NULL to SQLite, and 0 to MySQL once it is added to. */
const ISSUE_DATE = new Sql(
  `COALESCE(NULLIF(JSON_EXTRACT(${quote('details')}, '$.issuedAt') + 0, 0), ${quote('createdAt')})`,
);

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
      $and: [
        args.issuedFrom == null ? undefined : sql`${ISSUE_DATE} >= ${args.issuedFrom}`,
        args.issuedTo == null ? undefined : sql`${ISSUE_DATE} < ${args.issuedTo}`,
      ],
    },
    orderBy: NEWEST_FIRST,
    toNode: invoiceView,
  });
}

export function invoiceView(row: InvoiceRow): Invoice {
  const { id, provider, number, status, details } = row;
  return { ...details, id, provider, number, status, createdAt: row.createdAt || null, row };
}
