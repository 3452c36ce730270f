import { type ReactNode, useState } from 'react';
import { formatDuration, formatMoney, formatNumber } from '../../data/format.js';
import { useQuery, useSettled } from '../../data/hooks.js';
import { Dialog, Input } from '../../ui/forms.js';
import { Loaded } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import { QuoteDocument } from './operations.generated.js';
import { type Plan, usageCardsOf } from './plan-card.js';

export function Calculator({ plan, onClose }: { plan: Plan; onClose: () => void }): ReactNode {
  const [quantities, setQuantities] = useState<Record<string, string>>({});
  const usage = Object.entries(useSettled(quantities)).flatMap(([featureKey, quantity]) =>
    quantity ? { featureKey, quantity } : [],
  );
  const result = useQuery(QuoteDocument, { key: plan.key, version: plan.version, usage });
  return (
    <Dialog title={`What ${plan.name} costs`} onClose={onClose} isWide>
      {usageCardsOf(plan).map(({ key, name }) => (
        <Input
          key={key}
          label={name}
          type="number"
          min={0}
          step="any"
          placeholder="0"
          onChange={({ target }) => setQuantities({ ...quantities, [key]: target.value })}
        />
      ))}
      <Loaded from={result}>
        {({ plan: quoted }) =>
          quoted?.quote && (
            <>
              <Table
                rows={quoted.quote.items.flatMap(({ rateCard, charge }) =>
                  charge.lines.map((line) => ({ ...line, item: rateCard.name })),
                )}
                empty="Nothing is charged at this usage."
                columns={{
                  Item: ({ item, name, kind }) => (
                    <>
                      {item} {kind !== 'FLAT' && <span className="muted">{name}</span>}
                    </>
                  ),
                  '>Quantity': ({ quantity }) => formatNumber(quantity),
                  '>Each': ({ unitAmount }) => formatMoney(unitAmount),
                  '>Amount': ({ total }) => formatMoney(total),
                }}
              />
              <p className="figure" role="status">
                {formatMoney(quoted.quote.total)}{' '}
                <small>
                  / {formatDuration(plan.billingCadence ?? '')}, before tax
                  {Number(quoted.quote.oneTimeTotal.amount) > 0 &&
                    `, and ${formatMoney(quoted.quote.oneTimeTotal)} once`}
                </small>
              </p>
            </>
          )
        }
      </Loaded>
    </Dialog>
  );
}
