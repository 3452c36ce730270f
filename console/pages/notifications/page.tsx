import { type ReactNode, useState } from 'react';
import { customerPath, formatTime } from '../../data/format.js';
import { useMutation, usePaging, useQuery } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Dialog, Filter } from '../../ui/forms.js';
import { Card, Json, Loaded, Page } from '../../ui/layout.js';
import { PagedTable, Table } from '../../ui/table.js';
import {
  type NotificationDeliveryStatus,
  NotificationsDocument,
  type NotificationsQuery,
  ResendDocument,
} from './operations.generated.js';

type Notification = NotificationsQuery['notifications']['nodes'][number];

const STATUSES: NotificationDeliveryStatus[] = ['SUCCEEDED', 'PENDING', 'FAILED'];

export function NotificationsPage(): ReactNode {
  const [status, setStatus] = useState<NotificationDeliveryStatus | null>(null);
  const [openId, setOpenId] = useState<string | null>(null);
  const paging = usePaging(status);
  const page = useQuery(NotificationsDocument, { status, after: paging.after });
  const opened = page.data?.notifications.nodes.find(({ id }) => id === openId);
  return (
    <Page title="Notifications" subtitle="The webhooks that Tollgraph sends to you, and each attempt.">
      <Card
        title="Outbox"
        actions={<Filter label="Status" words={STATUSES} value={status} onChange={setStatus} />}
      >
        <Loaded from={page}>
          {({ notifications }) => (
            <PagedTable
              of={notifications}
              paging={paging}
              empty={
                status
                  ? 'No notification matches.'
                  : 'Nothing has been sent. Create a channel and a rule to start.'
              }
              columns={{
                Event: ({ id, type }) => (
                  <button className="quiet" onClick={() => setOpenId(id)}>
                    {type}
                  </button>
                ),
                Customer: ({ customer }) =>
                  customer && <a href={customerPath(customer.key)}>{customer.name ?? customer.key}</a>,
                Channels: ({ deliveries }) =>
                  deliveries.map((delivery, index) => (
                    <p key={index}>
                      {delivery.channel?.name ?? 'Deleted'} <Badge status={delivery.status} />{' '}
                      <span className="muted">{delivery.attempts.length} tried</span>
                    </p>
                  )),
                '>Created': ({ createdAt }) => formatTime(createdAt),
              }}
            />
          )}
        </Loaded>
      </Card>
      {opened && <Attempts notification={opened} onResent={page.reload} onClose={() => setOpenId(null)} />}
    </Page>
  );
}

function Attempts({
  notification: { id, type, deliveries, payload },
  onResent,
  onClose,
}: {
  notification: Notification;
  onResent: () => void;
  onClose: () => void;
}): ReactNode {
  const resend = useMutation(ResendDocument);
  return (
    <Dialog
      title={type}
      onClose={onClose}
      isWide
      action={{ ...resend, label: 'Send again', onSubmit: () => resend.run({ id }).then(onResent) }}
    >
      {deliveries.map(({ channel, attempts, nextAttemptAt }, index) => (
        <div key={index}>
          <h3>
            {channel?.name ?? 'A deleted channel'}
            {nextAttemptAt && `: next attempt ${formatTime(nextAttemptAt)}`}
          </h3>
          <Table
            rows={attempts}
            empty="Not tried yet."
            columns={{
              Started: ({ startedAt }) => formatTime(startedAt),
              Result: ({ succeeded, statusCode, error }) => (
                <>
                  <Badge status={succeeded ? 'SUCCEEDED' : 'FAILED'} /> {error ?? statusCode}
                </>
              ),
              '>Took': ({ durationMs }) => `${durationMs} ms`,
            }}
          />
        </div>
      ))}
      <Json value={payload} />
    </Dialog>
  );
}
