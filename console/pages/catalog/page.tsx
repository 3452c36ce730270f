import { type ReactNode, useState } from 'react';
import { formatDuration, formatMoney, humanize } from '../../data/format.js';
import { usePaging, useQuery } from '../../data/hooks.js';
import { Badge } from '../../ui/badge.js';
import { Card, Empty, Loaded, Page } from '../../ui/layout.js';
import { PagedTable, Pager } from '../../ui/table.js';
import { Calculator } from './calculator.js';
import { PlansDocument, ProviderPlansDocument } from './operations.generated.js';
import { type Plan, PlanCard } from './plan-card.js';

/** The versions of each key, with the cheapest plan first, as a pricing page has them. */
function byKey(plans: Plan[]): Plan[][] {
  const priceOf = (versions: Plan[]): number => Number(versions.at(-1)?.quote?.total.amount ?? 0);
  const keys = [...new Set(plans.map(({ key }) => key))];
  return keys
    .map((key) => plans.filter((plan) => plan.key === key))
    .sort((left, right) => priceOf(left) - priceOf(right));
}

export function CatalogPage(): ReactNode {
  const paging = usePaging();
  const catalog = useQuery(PlansDocument, { after: paging.after });
  const [calculating, setCalculating] = useState<Plan | null>(null);
  return (
    <Page title="Catalog" subtitle="Your plans and their versions.">
      <Loaded from={catalog}>
        {({ plans }) =>
          plans.nodes.length === 0 ? (
            <Card title="Plans">
              <Empty>
                No plans yet. Publish some with <code>tollgraph catalog apply</code>.
              </Empty>
            </Card>
          ) : (
            <>
              <div className="grid plans">
                {byKey(plans.nodes).map((versions) => (
                  <PlanCard key={versions[0]?.key} versions={versions} onCalculate={setCalculating} />
                ))}
              </div>
              <Pager pageInfo={plans.pageInfo} paging={paging} />
            </>
          )
        }
      </Loaded>
      <ProviderPlans />
      {calculating && <Calculator plan={calculating} onClose={() => setCalculating(null)} />}
    </Page>
  );
}

function ProviderPlans(): ReactNode {
  const paging = usePaging();
  const all = useQuery(ProviderPlansDocument, { after: paging.after });
  return (
    <Card title="Mirrored from providers">
      <Loaded from={all}>
        {({ plans }) => (
          <PagedTable
            of={{ ...plans, nodes: plans.nodes.filter(({ provider }) => provider !== 'NATIVE') }}
            paging={paging}
            empty="No provider has told of a plan."
            columns={{
              Plan: ({ name, key }) => <b>{name ?? key}</b>,
              Provider: ({ provider }) => humanize(provider),
              Id: ({ id }) => <code>{id}</code>,
              Status: ({ status }) => <Badge status={status} />,
              '>Base price': ({ providerOffer: offer }) =>
                offer?.basePrice &&
                `${formatMoney(offer.basePrice)}${offer.billingCadence ? ` / ${formatDuration(offer.billingCadence)}` : ''}`,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
