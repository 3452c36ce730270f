import { type ReactNode, useState } from 'react';
import { formatTime, humanize } from '../../data/format.js';
import { usePaging, useQuery, useSettled } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Filter, Search } from '../../ui/forms.js';
import { Card, Loaded, Page } from '../../ui/layout.js';
import { PagedTable } from '../../ui/table.js';
import { AuditLogDocument, type AuditOutcome } from './operations.generated.js';

const OUTCOMES: AuditOutcome[] = ['SUCCEEDED', 'REJECTED', 'DENIED', 'FAILED'];

export function AuditPage(): ReactNode {
  const [typed, setTyped] = useState('');
  const [outcome, setOutcome] = useState<AuditOutcome | null>(null);
  const action = useSettled(typed).trim() || null;
  const paging = usePaging(action, outcome);
  const page = useQuery(AuditLogDocument, { action, outcome, after: paging.after });
  const filters = (
    <>
      <Search label="Exact action" value={typed} onChange={setTyped} />
      <Filter label="Outcome" words={OUTCOMES} value={outcome} onChange={setOutcome} />
    </>
  );
  return (
    <Page title="Audit log" subtitle="Every change that someone made or tried to make.">
      <Card title="Entries" actions={filters}>
        <Loaded from={page}>
          {({ auditEntries }) => (
            <PagedTable
              of={auditEntries}
              paging={paging}
              empty="No entry matches."
              columns={{
                Action: (entry) => <code>{entry.action}</code>,
                By: ({ actor, address }) => (
                  <>
                    {humanize(actor.type)} {actor.type !== 'ADMIN' && actor.id}
                    <p className="muted">
                      {actor.impersonatorId && `Impersonated by ${actor.impersonatorId}, `}
                      {address}
                    </p>
                  </>
                ),
                On: ({ resources }) =>
                  resources.slice(0, 3).map(({ type, id }) => (
                    <p key={`${type} ${id}`}>
                      <span className="muted">{type}</span> {id}
                    </p>
                  )),
                Outcome: (entry) => (
                  <>
                    <Badge status={entry.outcome} />{' '}
                    <span className="muted">{entry.errorCodes.join(', ')}</span>
                  </>
                ),
                '>Time': ({ occurredAt }) => formatTime(occurredAt),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
