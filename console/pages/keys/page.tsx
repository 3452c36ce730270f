import { type ReactNode, useState } from 'react';
import { customerPath, formatTime, humanize } from '../../data/format.js';
import { usePaging, useQuery } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Card, Loaded, Page } from '../../ui/layout.js';
import { PagedTable } from '../../ui/table.js';
import { CreateKeyDialog, RevokeButton } from './dialogs.js';
import {
  ApiKeysDocument,
  RevokeApiKeyDocument,
  RevokeServiceKeyDocument,
  ServiceKeysDocument,
} from './operations.generated.js';

const SHARED_COLUMNS = {
  Key: ({ hint }: { hint: string }): ReactNode => <code>{hint}</code>,
  Status: ({ status }: { status: string }): ReactNode => <Badge status={status} />,
  'Last used': ({ lastUsedAt }: { lastUsedAt: string | null }): ReactNode =>
    lastUsedAt ? formatTime(lastUsedAt) : 'Never',
};

export function KeysPage(): ReactNode {
  return (
    <Page title="Keys" subtitle="Only their hashes are stored.">
      <ServiceKeys />
      <ApiKeys />
    </Page>
  );
}

function ServiceKeys(): ReactNode {
  const paging = usePaging();
  const page = useQuery(ServiceKeysDocument, { after: paging.after });
  const [isCreating, setCreating] = useState(false);
  const close = (): void => {
    setCreating(false);
    page.reload();
  };
  return (
    <Card
      title="Service keys, for your backends"
      actions={
        <button className="primary" onClick={() => setCreating(true)}>
          New key
        </button>
      }
    >
      <Loaded from={page}>
        {({ serviceKeys }) => (
          <PagedTable
            of={serviceKeys}
            paging={paging}
            empty="None yet. Give each backend a key with only the scopes that it needs."
            columns={{
              Name: ({ name, scopes }) => (
                <>
                  <b>{name}</b>
                  <p className="muted">{scopes.map(humanize).join(', ')}</p>
                </>
              ),
              ...SHARED_COLUMNS,
              '>Action': (row) => (
                <RevokeButton credential={row} operation={RevokeServiceKeyDocument} onRevoked={page.reload} />
              ),
            }}
          />
        )}
      </Loaded>
      {isCreating && <CreateKeyDialog onClose={close} />}
    </Card>
  );
}

function ApiKeys(): ReactNode {
  const paging = usePaging();
  const page = useQuery(ApiKeysDocument, { after: paging.after });
  return (
    <Card title="API keys, issued to your customers">
      <Loaded from={page}>
        {({ apiKeys }) => (
          <PagedTable
            of={apiKeys}
            paging={paging}
            empty="None have been issued."
            columns={{
              Holder: ({ consumer, description }) => (
                <>
                  {consumer?.customer ? (
                    <a href={customerPath(consumer.customer.key)}>{consumer.customer.key}</a>
                  ) : (
                    consumer?.name
                  )}
                  <p className="muted">{description}</p>
                </>
              ),
              ...SHARED_COLUMNS,
              '>Action': (row) => (
                <RevokeButton credential={row} operation={RevokeApiKeyDocument} onRevoked={page.reload} />
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
