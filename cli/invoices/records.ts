import { formatInstant, type Instant } from '../../platform/time/instant.js';
import {
  type ExportedInvoiceFragment,
  type ExportedLinesFragment,
  InvoiceExportDocument,
  type InvoiceExportQuery,
  type InvoiceExportQueryVariables,
  InvoiceLinesExportDocument,
} from '../commands/invoices.generated.js';
import type { Graph } from '../connect.js';

type Value = string | null | undefined;
type Line = ExportedLinesFragment['nodes'][number];
export type ExportRecord = Record<string, string | null>;

export interface Selection extends Pick<InvoiceExportQueryVariables, 'provider' | 'status'> {
  customer?: string;
  from?: Instant;
  to?: Instant;
  lines?: boolean;
}

const IDENTITY: Record<string, (invoice: ExportedInvoiceFragment) => Value> = {
  id: ({ id }) => id,
  number: ({ number }) => number,
  provider: ({ provider }) => provider,
  status: ({ status }) => status,
  customer_key: ({ customer }) => customer?.key,
  customer_name: ({ billedTo, customer }) => billedTo?.name ?? customer?.name,
  issued_at: ({ issuedAt }) => issuedAt,
  currency: ({ total }) => total.currency,
};

const INVOICE: typeof IDENTITY = {
  ...IDENTITY,
  subtotal: ({ subtotal }) => subtotal?.amount,
  discount: ({ discount }) => discount?.amount,
  tax: ({ tax }) => tax?.amount,
  credit_applied: ({ creditApplied }) => creditApplied?.amount,
  total: ({ total }) => total.amount,
  amount_due: ({ amountDue }) => amountDue?.amount,
  refunded: ({ refunded }) => refunded?.amount,
  due_at: ({ dueAt }) => dueAt,
  paid_at: ({ paidAt }) => paidAt,
  customer_email: ({ billedTo }) => billedTo?.email,
  customer_country: ({ billedTo }) => billedTo?.address?.country,
  customer_tax_id: ({ billedTo }) => billedTo?.taxId?.value,
};

const LINE: Record<string, (line: Line) => Value> = {
  line_id: ({ id }) => id,
  line_name: ({ name }) => name,
  period_from: ({ period }) => period?.from,
  period_to: ({ period }) => period?.to,
  quantity: ({ quantity }) => quantity,
  tax: ({ tax }) => tax?.amount,
  total: ({ total }) => total.amount,
};

export const NUMERIC_COLUMNS = new Set(
  'subtotal discount tax credit_applied total amount_due refunded quantity'.split(' '),
);

export function columnsOf({ lines }: Selection): string[] {
  return Object.keys(lines ? { ...IDENTITY, ...LINE } : INVOICE);
}

function recordOf<Source>(columns: Record<string, (source: Source) => Value>, source: Source): ExportRecord {
  return Object.fromEntries(Object.entries(columns).map(([name, read]) => [name, read(source) ?? null]));
}

/** Oldest first, so that invoices which are made meanwhile neither repeat a record nor hide one. */
export async function* exportRecords(graph: Graph, selection: Selection): AsyncGenerator<ExportRecord> {
  const { customer: customerKey, provider, status, from, to, lines: withLines = false } = selection;
  let before: string | null = null;
  do {
    const { invoices }: InvoiceExportQuery = await graph(InvoiceExportDocument, {
      before,
      customerKey,
      provider,
      status,
      withLines,
      issuedFrom: from === undefined ? null : formatInstant(from),
      issuedTo: to === undefined ? null : formatInstant(to),
    });
    for (const invoice of invoices.nodes.toReversed()) {
      if (!withLines) yield recordOf(INVOICE, invoice);
      else
        for await (const line of linesOf(graph, invoice.id, invoice.lines))
          yield { ...recordOf(IDENTITY, invoice), ...recordOf(LINE, line) };
    }
    before = invoices.pageInfo.hasPreviousPage ? invoices.pageInfo.startCursor : null;
  } while (before !== null);
}

async function* linesOf(
  graph: Graph,
  id: string,
  first: ExportedLinesFragment | null | undefined,
): AsyncGenerator<Line> {
  for (let page = first; page;) {
    yield* page.nodes;
    if (!page.pageInfo.hasNextPage) return;
    page = (await graph(InvoiceLinesExportDocument, { id, after: page.pageInfo.endCursor })).invoice?.lines;
  }
}
