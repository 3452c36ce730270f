import { type ReactNode, useState } from 'react';
import { formatDate, formatMoney, humanize } from '../../data/format.js';
import { usePaging, useQuery } from '../../data/hooks.js';
import { useSession } from '../../data/session.js';
import { Badge } from '../../ui/badge.js';
import { Card, Loaded, Problem } from '../../ui/layout.js';
import { PagedTable } from '../../ui/table.js';
import { CustomerInvoicesDocument, InvoicePdfDocument } from './operations.generated.js';

export function Invoices({ customerKey }: { customerKey: string }): ReactNode {
  const { client } = useSession();
  const paging = usePaging();
  const page = useQuery(CustomerInvoicesDocument, { key: customerKey, after: paging.after });
  const [problem, setProblem] = useState<string>();

  // A link to a PDF is short-lived, so it is asked for at the click.
  async function openPdf(id: string): Promise<void> {
    const { invoice } = await client.request(InvoicePdfDocument, { id });
    if (!invoice?.pdfUrl) throw new Error('This invoice has no PDF.');
    open(invoice.pdfUrl, '_blank', 'noopener');
  }

  return (
    <Card title="Invoices">
      <Problem message={problem} />
      <Loaded from={page}>
        {({ invoices }) => (
          <PagedTable
            of={invoices}
            paging={paging}
            empty="No invoices yet."
            columns={{
              Invoice: ({ number, provider }) =>
                number ?? (provider === 'NATIVE' ? 'Draft' : `${humanize(provider)} statement`),
              Issued: ({ issuedAt }) => formatDate(issuedAt),
              Status: ({ status }) => <Badge status={status} />,
              '>Total': ({ total }) => <b>{formatMoney(total)}</b>,
              '>PDF': ({ id, provider }) =>
                provider === 'NATIVE' ? (
                  <button
                    className="quiet"
                    onClick={() => void openPdf(id).catch((error: Error) => setProblem(error.message))}
                  >
                    Open PDF
                  </button>
                ) : (
                  <span className="muted">At {humanize(provider)}</span>
                ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
