import { type ReactNode, useContext, useState } from 'react';
import {
  customerPath,
  formatDate,
  formatMoney,
  formatNumber,
  formatProvider,
  formatTime,
  humanize,
  type Money,
} from '../../data/format.js';
import { useQuery } from '../../data/hooks.js';
import { ActivityContext } from '../../shell/activity.js';
import { Badge, Bar, toneOf } from '../../ui/badge.js';
import { Card, Empty, Facts, Loaded, Page, Problem } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import {
  LatestInvoicesDocument,
  SummaryDocument,
  type SummaryQuery,
  UnmatchedDocument,
  WebhookHealthDocument,
} from './operations.generated.js';

type Summary = SummaryQuery['subscriptionSummary'];

export function OverviewPage(): ReactNode {
  const summary = useQuery(SummaryDocument, {});
  return (
    <Page title="Overview" subtitle="Every provider in one place, as it happens.">
      <div className="grid thirds">
        <Card title="Monthly recurring revenue">
          <Loaded from={summary}>{(data) => <Revenue {...data.subscriptionSummary} />}</Loaded>
        </Card>
        <Card title="Subscriptions">
          <Loaded from={summary}>{(data) => <Statuses {...data.subscriptionSummary} />}</Loaded>
        </Card>
        <WebhookHealth />
      </div>
      <Unmatched />
      <LiveEvents />
      <LatestInvoices />
    </Page>
  );
}

function largestFirst(left: Money, right: Money): number {
  return Number(right.amount) - Number(left.amount);
}

function Revenue({ monthlyRevenue, monthlyRevenueByProvider, unpricedCount }: Summary): ReactNode {
  if (monthlyRevenue.length === 0) return <Empty>No paying subscriptions yet.</Empty>;
  return (
    <div className="body">
      {monthlyRevenue.toSorted(largestFirst).map((total) => (
        <div className="shares" key={total.currency}>
          <p className="figure">
            {formatMoney(total)} <small>{total.currency}</small>
          </p>
          {monthlyRevenueByProvider
            .filter(({ amount }) => amount.currency === total.currency)
            .toSorted((left, right) => largestFirst(left.amount, right.amount))
            .map(({ provider, amount }) => (
              <div className="share" key={provider}>
                <span>{formatProvider(provider)}</span>
                <Bar fraction={Number(amount.amount) / Number(total.amount)} />
                <b>{formatMoney(amount)}</b>
              </div>
            ))}
        </div>
      ))}
      {unpricedCount > 0 && (
        <p className="muted">Without {formatNumber(unpricedCount)} whose price is not known.</p>
      )}
    </div>
  );
}

function Statuses({ countsByStatus }: Summary): ReactNode {
  const total = countsByStatus.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return <Empty>None yet. They appear with a provider's first webhook.</Empty>;
  return (
    <div className="body">
      <div className="shares">
        <p className="figure">
          {formatNumber(total)} <small>in all</small>
        </p>
        {countsByStatus.map(({ status, count }) => (
          <div className="share" key={status}>
            <span>{humanize(status)}</span>
            <Bar fraction={count / total} tone={toneOf(status)} />
            <b>{formatNumber(count)}</b>
          </div>
        ))}
      </div>
    </div>
  );
}

function WebhookHealth(): ReactNode {
  const [since] = useState(() => new Date(Date.now() - 24 * 3600 * 1000).toISOString());
  const health = useQuery(WebhookHealthDocument, { since });
  return (
    <Card title="Webhooks">
      <Loaded from={health}>
        {({
          recent,
          pending,
          failed,
          latest: {
            nodes: [latest],
          },
        }) => (
          <div className="body">
            <p className="figure">
              {formatNumber(recent.totalCount)} <small>in the last day</small>
            </p>
            <Facts
              of={{
                Failed:
                  failed.totalCount > 0 ? (
                    <a className="alarm" href="#/deliveries/failed">
                      {formatNumber(failed.totalCount)} to look at
                    </a>
                  ) : (
                    'None'
                  ),
                Waiting: pending.totalCount > 0 ? formatNumber(pending.totalCount) : 'None',
                Latest: latest
                  ? `${humanize(latest.provider)}, ${formatTime(latest.receivedAt)}`
                  : 'None yet',
              }}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function Unmatched(): ReactNode {
  const unmatched = useQuery(UnmatchedDocument, {}).data?.unmatchedSubscriptions;
  if (!unmatched?.totalCount) return null;
  return (
    <Card title={`Paying, with no catalog plan: ${formatNumber(unmatched.totalCount)}`}>
      <Table
        rows={unmatched.nodes}
        empty="None."
        columns={{
          Customer: ({ subscription }) => subscription && customerLink(subscription),
          'Billed by': ({ provider }) => formatProvider(provider),
          "Put one in a plan's soldAs": ({ externalIds }) => <code>{externalIds.join(', ')}</code>,
        }}
      />
    </Card>
  );
}

function LiveEvents(): ReactNode {
  const { events, error } = useContext(ActivityContext);
  return (
    <Card title="Live events">
      <Problem message={error} />
      <Table
        rows={events}
        empty="Listening. Billing events appear here as they happen."
        columns={{
          Event: ({ type }) => <code>{type}</code>,
          Customer: customerLink,
          About: ({ invoice, subscription }) =>
            invoice ? formatMoney(invoice.total) : subscription?.plan?.name,
          From: ({ provider }) => formatProvider(provider),
          '>Time': ({ occurredAt }) => formatTime(occurredAt),
        }}
      />
    </Card>
  );
}

function LatestInvoices(): ReactNode {
  const latest = useQuery(LatestInvoicesDocument, {});
  return (
    <Card title="Latest invoices">
      <Loaded from={latest}>
        {({ invoices }) => (
          <Table
            rows={invoices.nodes}
            empty="No invoices yet."
            columns={{
              Customer: customerLink,
              'Billed by': ({ provider }) => formatProvider(provider),
              Issued: ({ issuedAt }) => formatDate(issuedAt),
              Status: ({ status }) => <Badge status={status} />,
              '>Total': ({ total }) => <b>{formatMoney(total)}</b>,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}

function customerLink({ customer }: { customer: { key: string; name: string | null } | null }): ReactNode {
  return customer && <a href={customerPath(customer.key)}>{customer.name ?? customer.key}</a>;
}
