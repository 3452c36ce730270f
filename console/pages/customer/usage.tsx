import { type ReactNode, useState } from 'react';
import { formatDate, formatNumber } from '../../data/format.js';
import { useQuery } from '../../data/hooks.js';
import { Card, Empty, Loaded } from '../../ui/layout.js';
import { type Customer, type Entitlement, featureNameOf, meteredOf } from './customer.js';
import { CustomerUsageDocument, NowDocument } from './operations.generated.js';

const DAYS = 30;

export function Usage({ customer }: { customer: Customer }): ReactNode {
  const metered = meteredOf(customer);
  const [chosen, setChosen] = useState<string>();
  const shown =
    metered.find(({ featureKey }) => featureKey === chosen) ??
    metered.find(({ usage }) => Number(usage) > 0) ??
    metered[0];
  const clock = useQuery(NowDocument, {});
  return (
    <Card
      title={`Usage in the last ${DAYS} days`}
      actions={
        shown && (
          <select
            aria-label="Feature"
            value={shown.featureKey}
            onChange={({ target }) => setChosen(target.value)}
          >
            {metered.map((entitlement) => (
              <option key={entitlement.featureKey} value={entitlement.featureKey}>
                {featureNameOf(entitlement)}
              </option>
            ))}
          </select>
        )
      }
    >
      {shown ? (
        <Loaded from={clock}>
          {(data) => (
            <Chart key={shown.usage} customerKey={customer.key} entitlement={shown} now={data.clock.now} />
          )}
        </Loaded>
      ) : (
        <Empty>This customer has no metered feature.</Empty>
      )}
    </Card>
  );
}

/** The local midnights that start each day, oldest first. */
function daysUpTo(now: string): string[] {
  const today = new Date(now);
  return Array.from({ length: DAYS }, (_, index) =>
    new Date(today.getFullYear(), today.getMonth(), today.getDate() - DAYS + 1 + index).toISOString(),
  );
}

function Chart({
  customerKey,
  entitlement,
  now,
}: {
  customerKey: string;
  entitlement: Entitlement;
  now: string;
}): ReactNode {
  const days = daysUpTo(now);
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const report = useQuery(CustomerUsageDocument, {
    key: customerKey,
    featureKey: entitlement.featureKey,
    from: days[0] ?? now,
    timeZone,
  });
  return (
    <Loaded from={report}>
      {({ customer }) => {
        const byDay = new Map(customer?.usage?.rows.map(({ period, value }) => [period.from, value]));
        const most = Math.max(0, ...[...byDay.values()].map(Number));
        if (most === 0) return <Empty>No usage in this time.</Empty>;
        const summary = `${formatNumber(customer?.usage?.total ?? 0)} in all, at most ${formatNumber(most)} in a day`;
        return (
          <figure className="chart">
            <div role="img" aria-label={summary}>
              {days.map((day) => (
                <i
                  key={day}
                  title={`${formatDate(day)}: ${formatNumber(byDay.get(day) ?? 0)}`}
                  style={{ height: `${(100 * Number(byDay.get(day) ?? 0)) / most}%` }}
                />
              ))}
            </div>
            <figcaption className="spread muted">
              <span>{formatDate(days[0])}</span>
              <span>{summary}</span>
              <span>Today</span>
            </figcaption>
          </figure>
        );
      }}
    </Loaded>
  );
}
