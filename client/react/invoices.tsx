import { type ReactNode, useEffect, useState } from 'react';
import {
  InvoiceLinksDocument,
  LiveInvoicesDocument,
  type LiveInvoicesSubscription,
} from '../operations.generated.js';
import { useAction } from './action.js';
import { useShared } from './context.js';
import { useFormat } from './format.js';
import { Problem } from './parts.js';

export function Invoices(): ReactNode {
  const { session } = useShared();
  const { client } = session;
  const { say, money, date } = useFormat();
  const { run, error } = useAction();
  const [state, setState] = useState<LiveInvoicesSubscription>();
  // The session reports the failures that the two watches share.
  useEffect(() => client.watch(LiveInvoicesDocument, {}, setState, { onError: () => undefined }), [client]);

  // A link to a PDF soon expires, so it is fetched when it is wanted.
  async function open(id: string, isUnpaid: boolean): Promise<void> {
    const { paymentUrl, pdfUrl } = (await client.request(InvoiceLinksDocument, { id })).invoice ?? {};
    const url = (isUnpaid ? paymentUrl : null) ?? pdfUrl ?? paymentUrl;
    if (!url) throw new Error(say('noDocument'));
    // It is a path where the server does not know its own address.
    location.assign(new URL(url, session.url));
  }

  const rows = state?.billingState?.invoices?.nodes.map(({ id, status, issuedAt, total }) => {
    const word = status === 'PAID' ? 'paid' : status === 'VOIDED' ? 'voided' : 'unpaid';
    return (
      issuedAt && (
        <p key={id} className="tg-row tg-line">
          <button
            type="button"
            className="tg-link"

            onClick={() => void run(() => open(id, word === 'unpaid'))}
          >
            {date(issuedAt)}
          </button>
          <span>
            <span className="tg-muted">{say(word)}</span> <b>{money(total)}</b>
          </span>
        </p>
      )
    );
  });
  return (
    rows?.some(Boolean) && (
      <section aria-label={say('invoices')}>
        <h4>{say('invoices')}</h4>
        {rows}
        <Problem error={error} />
      </section>
    )
  );
}
