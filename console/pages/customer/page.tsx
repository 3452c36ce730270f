import { type ReactNode, useState } from 'react';
import { formatDate, formatDuration, formatMoney, formatProvider } from '../../data/format.js';
import { useSubscription } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Card, Facts, Loaded, Page } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import type { Customer } from './customer.js';
import { GrantCreditDialog, LinkAccountDialog } from './dialogs.js';
import { Entitlements } from './entitlements.js';
import { Invoices } from './invoices.js';
import { CustomerStateDocument } from './operations.generated.js';
import { Usage } from './usage.js';

export function CustomerPage({ customerKey }: { customerKey: string }): ReactNode {
  const state = useSubscription(CustomerStateDocument, { key: customerKey });
  const [dialog, setDialog] = useState<'credit' | 'link' | null>(null);
  const customer = state.data?.billingState;
  const close = (): void => setDialog(null);
  return (
    <Page
      title={customer?.name ?? customer?.organization?.name ?? customerKey}
      subtitle={
        <>
          <a href="#/customers">Customers</a> / <code>{customerKey}</code>
        </>
      }
      actions={
        customer && (
          <>
            <button onClick={() => setDialog('link')}>Link an account</button>
            <button className="primary" onClick={() => setDialog('credit')}>
              Grant credit
            </button>
          </>
        )
      }
    >
      <Loaded from={state}>
        {() =>
          customer && (
            <div className="grid with-aside">
              <div className="stack">
                <Subscriptions customer={customer} />
                <Entitlements customer={customer} />
                <Usage customer={customer} />
                <Invoices customerKey={customerKey} />
              </div>
              <Identity customer={customer} />
            </div>
          )
        }
      </Loaded>
      {customer && dialog === 'credit' && <GrantCreditDialog customer={customer} onClose={close} />}
      {dialog === 'link' && <LinkAccountDialog customerKey={customerKey} onClose={close} />}
    </Page>
  );
}

function fullName(
  person: { firstName: string | null; lastName: string | null; primaryEmail: string | null } | null,
): string {
  return (
    [person?.firstName, person?.lastName].filter(Boolean).join(' ') || (person?.primaryEmail ?? 'Unnamed')
  );
}

function Identity({ customer }: { customer: Customer }): ReactNode {
  const { email, user, organization, accounts, creditBalances } = customer;
  const members = organization?.memberships;
  const listed = (items: ReactNode[] | undefined): ReactNode => (items?.length ? items : null);
  return (
    <Card title="Identity">
      <div className="body stacked">
        <Facts
          of={{
            Organization: organization?.name,
            User: user && `${fullName(user)}${user.isBanned ? ' (banned)' : ''}`,
            Email: email ?? user?.primaryEmail,
            'Last sign-in': user?.lastSignInAt && formatDate(user.lastSignInAt),
            Since: organization?.createdAt && formatDate(organization.createdAt),
            [`Members (${members?.totalCount})`]: listed(
              members?.nodes.map(({ id, role, user: member }) => (
                <p key={id}>
                  {fullName(member)} <span className="muted">{role.replace('org:', '')}</span>
                </p>
              )),
            ),
            Accounts:
              listed(
                accounts?.nodes.map(({ id, provider, externalId }) => (
                  <p key={id}>
                    {formatProvider(provider)} <code>{externalId}</code>
                  </p>
                )),
              ) ?? 'None at any provider',
            'Credit balance': listed(
              creditBalances?.map(({ available }) => (
                <p key={available.currency}>{formatMoney(available)}</p>
              )),
            ),
          }}
        />
      </div>
    </Card>
  );
}

function Subscriptions({ customer: { subscriptions } }: { customer: Customer }): ReactNode {
  return (
    <Card title="Subscriptions">
      <Table
        rows={subscriptions?.nodes ?? []}
        empty="This customer has no subscription."
        columns={{
          Plan: ({ plan, terms }) => <b>{plan?.name ?? terms?.name ?? 'Unknown plan'}</b>,
          Status: ({ status }) => <Badge status={status} />,
          'Billed by': ({ provider }) => formatProvider(provider),
          Term: ({ status, endsAt, trialEndsAt, currentPeriod }) => {
            if (endsAt) return `${status === 'ENDED' ? 'Ended' : 'Ends'} ${formatDate(endsAt)}`;
            if (status === 'TRIALING' && trialEndsAt) return `Trial ends ${formatDate(trialEndsAt)}`;
            return currentPeriod?.to ? `Renews ${formatDate(currentPeriod.to)}` : '–';
          },
          '>Price': ({ items }) =>
            items.map(
              ({ grantsAccess, price, billingCadence }, index) =>
                grantsAccess &&
                price && (
                  <p key={index}>
                    {formatMoney(price)}
                    {billingCadence && <span className="muted"> / {formatDuration(billingCadence)}</span>}
                  </p>
                ),
            ),
        }}
      />
    </Card>
  );
}
