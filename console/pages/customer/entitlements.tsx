import type { ReactNode } from 'react';
import { formatDate, formatNumber, humanize } from '../../data/format.js';
import { Badge, Bar } from '../../ui/badge.js';
import { Card, Empty } from '../../ui/layout.js';
import { type Customer, type Entitlement, featureNameOf } from './customer.js';

export function Entitlements({ customer: { entitlements } }: { customer: Customer }): ReactNode {
  return (
    <Card title="Entitlements">
      {!entitlements?.length ? (
        <Empty>None. They come from the catalog plans that the customer is on.</Empty>
      ) : (
        <ul className="entitlements">
          {entitlements.map((entitlement) => (
            <li key={entitlement.featureKey}>
              <div className="spread">
                <b>{featureNameOf(entitlement)}</b>
                <span>
                  {entitlement.config != null && <code>{JSON.stringify(entitlement.config)}</code>}{' '}
                  <Badge status={entitlement.hasAccess ? 'ALLOWED' : 'BLOCKED'} />
                </span>
              </div>
              {(entitlement.type === 'METERED' || entitlement.type === 'COUNTED') && (
                <Balance {...entitlement} />
              )}
              <p className="muted">From {sourcesOf(entitlement).join(', ')}</p>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function Balance({
  balance,
  usage,
  overage,
  totalAvailable,
  isSoftLimit,
  currentUsagePeriod,
}: Entitlement): ReactNode {
  const left = Number(balance) / Number(totalAvailable);
  return (
    <>
      <Bar fraction={left} tone={left < 0.2 ? 'warning' : 'accent'} />
      <div className="spread">
        <span>
          {formatNumber(balance ?? 0)} of {formatNumber(totalAvailable ?? 0)} left, {formatNumber(usage ?? 0)}{' '}
          used
          {Number(overage) > 0 && `, ${formatNumber(overage ?? 0)} over`}
        </span>
        <span className="muted">
          {isSoftLimit && 'Soft limit. '}
          {currentUsagePeriod?.to && `Resets ${formatDate(currentUsagePeriod.to)}`}
        </span>
      </div>
    </>
  );
}

const KINDS = {
  SUBSCRIPTION: 'subscription',
  ADDON: 'add-on',
  DEFAULT_PLAN: 'default plan',
  PACK: 'pack',
  PURCHASE: 'purchase',
  BENEFIT: 'benefit',
  PROVIDER_METER: 'meter',
  MANUAL: 'entitlement made by hand',
};

function sourcesOf({ sources, grants }: Entitlement): string[] {
  const standing = (sources ?? []).map(({ kind, provider, issueAfterReset }) => {
    const origin = provider === 'NATIVE' ? `the ${KINDS[kind]}` : `the ${humanize(provider)} ${KINDS[kind]}`;
    return issueAfterReset === null ? origin : `${origin} (${formatNumber(issueAfterReset)} a period)`;
  });
  const topUps = (grants?.nodes ?? [])
    .filter(({ status }) => status === 'ACTIVE')
    .map(({ balance }) => `a top-up (${formatNumber(balance)} left)`);
  // Equal allowances add up, so only a source without one is named once.
  const named = standing.filter((text, index) => text.endsWith(')') || standing.indexOf(text) === index);
  return [...named, ...topUps];
}
