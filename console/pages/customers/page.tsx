import { type ReactNode, useState } from 'react';
import { customerPath, formatNumber } from '../../data/format.js';
import { usePaging, useQuery, useSettled } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Search } from '../../ui/forms.js';
import { Card, Loaded, Page } from '../../ui/layout.js';
import { PagedTable } from '../../ui/table.js';
import { CustomersDocument } from './operations.generated.js';

export function CustomersPage(): ReactNode {
  const [typed, setTyped] = useState('');
  const search = useSettled(typed);
  const paging = usePaging(search);
  const found = useQuery(CustomersDocument, { search, after: paging.after });
  const title = found.data
    ? `${formatNumber(found.data.customers.totalCount)} ${search ? 'found' : 'in all'}`
    : 'All';
  return (
    <Page title="Customers" subtitle="Each paying party, whoever takes the money.">
      <Card
        title={title}
        actions={<Search label="Search by name, email or key" value={typed} onChange={setTyped} />}
      >
        <Loaded from={found}>
          {({ customers }) => (
            <PagedTable
              of={customers}
              paging={paging}
              empty={
                search ? 'No customer matches.' : 'No customers yet. They appear with their first purchase.'
              }
              columns={{
                Customer: ({ key, name }) => <a href={customerPath(key)}>{name ?? key}</a>,
                Email: ({ email }) => email,
                Key: ({ key }) => <code>{key}</code>,
                Subscriptions: ({ subscriptions }) =>
                  subscriptions?.nodes.map(({ id, plan, status }) => (
                    <p key={id}>
                      {plan?.name} <Badge status={status} />
                    </p>
                  )),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
