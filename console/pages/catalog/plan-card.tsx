import { type ReactNode, useState } from 'react';
import { formatDuration, formatMoney, formatNumber, humanize } from '../../data/format.js';
import { Badge } from '../../ui/badge.js';
import type { PlansQuery } from './operations.generated.js';

export type Plan = PlansQuery['plans']['nodes'][number];
type RateCard = Plan['phases'][number]['rateCards'][number];

/** `versions` are those of one key, oldest first. */
export function PlanCard({
  versions,
  onCalculate,
}: {
  versions: Plan[];
  onCalculate: (plan: Plan) => void;
}): ReactNode {
  const [chosenId, setChosenId] = useState<string>();
  const plan =
    versions.find(({ id }) => id === chosenId) ??
    versions.findLast(({ status }) => status === 'ACTIVE') ??
    versions.at(-1);
  if (!plan) return null;
  return (
    <section className="card plan" aria-label={plan.name ?? plan.key}>
      <div className="spread">
        <h2>{plan.name}</h2>
        <span>
          {plan.isPrivate && <Badge status="PRIVATE" />} <Badge status={plan.status} />
        </span>
      </div>
      {plan.quote && (
        <p className="figure">
          {formatMoney(plan.quote.total)}{' '}
          <small>
            / {formatDuration(plan.billingCadence ?? '')}
            {hasUsagePrice(plan) && ' + usage'}
          </small>
        </p>
      )}
      {plan.description && <p className="muted">{plan.description}</p>}
      {plan.phases.map(({ key, name, duration, rateCards }) => (
        <div key={key}>
          {plan.phases.length > 1 && (
            <h3>
              {name}
              {duration && ` · ${formatDuration(duration)}`}
            </h3>
          )}
          <ul>
            {rateCards.map((card) => (
              <li key={card.key}>
                {card.name}
                {termsOf(card).map((term) => (
                  <p className="muted" key={term}>
                    {term}
                  </p>
                ))}
              </li>
            ))}
          </ul>
        </div>
      ))}
      <footer>
        <p className="muted">
          {plan.soldAs.length > 0
            ? `Sold through ${[...new Set(plan.soldAs.map(({ provider }) => humanize(provider)))].join(', ')}`
            : 'Invoiced by Tollgraph'}
        </p>
        <div className="actions">
          <select
            aria-label={`Version of ${plan.name}`}
            value={plan.id}
            onChange={({ target }) => setChosenId(target.value)}
          >
            {versions.map(({ id, version }) => (
              <option key={id} value={id}>
                Version {version}
              </option>
            ))}
          </select>
          <button onClick={() => onCalculate(plan)}>Calculate</button>
        </div>
      </footer>
    </section>
  );
}

export function usageCardsOf({ phases }: Plan): RateCard[] {
  return (phases.at(-1)?.rateCards ?? []).filter(({ price }) => price && price.type !== 'FLAT');
}

function hasUsagePrice(plan: Plan): boolean {
  return usageCardsOf(plan).length > 0;
}

function termsOf({ price, billingCadence, entitlementTemplate: template }: RateCard): string[] {
  const allowance =
    Number(template?.issueAfterReset) > 0 && price
      ? [`${formatNumber(template?.issueAfterReset ?? 0)} included`]
      : [];
  if (!price) return allowance;
  const amount = price.amount ? formatMoney(price.amount) : '';
  const descriptions = {
    FLAT: [billingCadence ? `${amount} / ${formatDuration(billingCadence)}` : `${amount} once`],
    UNIT: [`${amount} each`],
    PACKAGE: [`${amount} for each ${formatNumber(price.quantityPerPackage ?? 1)}`],
    DYNAMIC: [`At cost × ${price.multiplier ?? 1}`],
    TIERED: (price.tiers ?? []).map(({ upToAmount, unitPrice, flatPrice }) => {
      const parts = [unitPrice && `${formatMoney(unitPrice)} each`, flatPrice && formatMoney(flatPrice)]
        .filter(Boolean)
        .join(' + ');
      return `${parts} ${upToAmount === null ? 'beyond that' : `up to ${formatNumber(upToAmount)}`}${price.mode === 'VOLUME' ? ', for all units' : ''}`;
    }),
  };
  return [...descriptions[price.type], ...allowance];
}
