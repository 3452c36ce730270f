import { type ReactNode, useEffect, useState } from 'react';
import { formatTime, humanize } from '../../data/format.js';
import { useMutation, usePaging, useQuery, useSettled } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Dialog, Filter, Search } from '../../ui/forms.js';
import { Card, Facts, Json, Loaded, Page, Problem } from '../../ui/layout.js';
import { PagedTable } from '../../ui/table.js';
import {
  DeliveriesDocument,
  DeliveryDocument,
  type DeliveryStatus,
  type Provider,
  ReplayDocument,
} from './operations.generated.js';

const PROVIDERS: Provider[] = ['CLERK', 'POLAR', 'SPAIRE', 'AIRWALLEX', 'STRIPE'];
const STATUSES: DeliveryStatus[] = ['APPLIED', 'PENDING', 'FAILED', 'IGNORED'];

export function DeliveriesPage({ onlyFailed }: { onlyFailed: boolean }): ReactNode {
  const [provider, setProvider] = useState<Provider | null>(null);
  const [status, setStatus] = useState<DeliveryStatus | null>(onlyFailed ? 'FAILED' : null);
  const [typed, setTyped] = useState('');
  const [openId, setOpenId] = useState<string | null>(null);
  const type = useSettled(typed).trim() || null;
  const paging = usePaging(provider, status, type);
  const page = useQuery(DeliveriesDocument, { provider, status, type, after: paging.after });
  const filters = (
    <>
      <Search label="Exact event type" value={typed} onChange={setTyped} />
      <Filter label="Provider" words={PROVIDERS} value={provider} onChange={setProvider} />
      <Filter label="Status" words={STATUSES} value={status} onChange={setStatus} />
    </>
  );
  const close = (): void => {
    setOpenId(null);
    page.reload();
  };
  return (
    <Page title="Deliveries" subtitle="What providers have sent, as it is stored.">
      <Card title="Inbox" actions={filters}>
        <Loaded from={page}>
          {({ webhookDeliveries }) => (
            <PagedTable
              of={webhookDeliveries}
              paging={paging}
              empty={
                provider || status || type
                  ? 'No delivery matches.'
                  : 'Nothing has arrived yet. Point a provider at its webhook route.'
              }
              columns={{
                Event: (row) => (
                  <button className="quiet" onClick={() => setOpenId(row.id)}>
                    {row.type ?? 'No type'}
                  </button>
                ),
                Provider: (row) => humanize(row.provider),
                Status: (row) => (
                  <>
                    <Badge status={row.status} />{' '}
                    <span className="muted">{row.error?.replace(/^(.{60}).+/su, '$1…')}</span>
                  </>
                ),
                '>Received': ({ receivedAt }) => formatTime(receivedAt),
              }}
            />
          )}
        </Loaded>
      </Card>
      {openId !== null && <DeliveryDialog id={openId} onClose={close} />}
    </Page>
  );
}

function DeliveryDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const detail = useQuery(DeliveryDocument, { id });
  const replay = useMutation(ReplayDocument);
  const [isReplayed, setReplayed] = useState(false);
  useEffect(() => {
    const timer =
      detail.data?.webhookDelivery?.status === 'PENDING' ? setTimeout(detail.reload, 500) : undefined;
    return () => clearTimeout(timer);
  }, [detail.data]);
  const onSubmit = async (): Promise<void> => {
    setReplayed((await replay.run({ id })) !== null);
    detail.reload();
  };
  return (
    <Dialog
      title={`Delivery ${id}`}
      onClose={onClose}
      isWide
      action={{ ...replay, label: 'Replay', onSubmit }}
    >
      <Loaded from={detail}>
        {({ webhookDelivery: delivery }) =>
          delivery && (
            <>
              <Facts
                of={{
                  Event: <code>{delivery.type}</code>,
                  Status: (
                    <span role="status">
                      <Badge status={delivery.status} /> {isReplayed && 'after the replay'}
                    </span>
                  ),
                  [delivery.source === 'FETCH' ? 'Fetched' : 'Received']:
                    `${formatTime(delivery.receivedAt)}, from ${humanize(delivery.provider)}`,
                  'Message id': <code>{delivery.messageId}</code>,
                }}
              />
              <Problem message={delivery.error ?? undefined} />
              <Json value={delivery.payload} />
            </>
          )
        }
      </Loaded>
    </Dialog>
  );
}
