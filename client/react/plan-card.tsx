import type { ReactNode } from 'react';
import type { Offer, Plan } from '../shapes.js';
import { type Format, useFormat } from './format.js';
import { cardsOf, type RateCard } from './offers.js';

function isRecurringFee({ price, billingCadence }: RateCard): boolean {
  return price?.type === 'FLAT' && billingCadence !== null;
}

/** Such as "$12 per seat / month". */
export function priceOf(offer: Offer, { say, money, per }: Format): [amount: string, terms: string] {
  return [
    offer.price ? money(offer.price) : '',
    `${offer.isPerSeat ? `${say('perSeat')} ` : ''}${per(offer.billingCadence)}`,
  ];
}

/** What a card gives, and what it costs beyond the plan's price. */
function describe(
  card: RateCard,
  isInPrice: boolean,
  { say, money, number, per }: Format,
): [gives: string, costs?: string] {
  const { name, price, perSeat, entitlementTemplate } = card;
  const amount = entitlementTemplate?.issueAfterReset ?? entitlementTemplate?.limit?.toString();
  // A name such as "300 pages a month" already says how many.
  const gives = amount && !/\d/.test(name) ? say('allowance', { amount: number(amount), name }) : name;
  const seat = perSeat ? ` ${say('perSeat')}` : '';
  if (!price || isInPrice) return [gives + seat];
  if (!price.amount) return [gives, say('byUsage')];
  const unit =
    price.type === 'FLAT'
      ? per(card.billingCadence)
      : price.quantityPerPackage
        ? say('per', { unit: number(price.quantityPerPackage) })
        : say('each');
  return [gives, `${money(price.amount)}${seat} ${unit}`];
}

interface PlanCardProps {
  plan: Plan;
  offer: Offer | undefined;
  isHighlighted: boolean;
  children: ReactNode;
}

export function PlanCard({ plan, offer, isHighlighted, children }: PlanCardProps): ReactNode {
  const format = useFormat();
  const [amount, terms] = offer
    ? priceOf(offer, format)
    : plan.isDefault && plan.currency
      ? [format.money({ amount: '0', currency: plan.currency })]
      : [];
  const lines = cardsOf(plan).flatMap((card) => {
    const isInPrice = isRecurringFee(card) && (!card.perSeat || offer?.isPerSeat !== false);
    return isInPrice && !card.entitlementTemplate ? [] : [describe(card, isInPrice, format)];
  });

  return (
    <section
      className={isHighlighted ? 'tg-card tg-highlight' : 'tg-card'}
      aria-label={plan.name ?? plan.key}
    >
      <div>
        <div className="tg-row">
          <h3>{plan.name}</h3>
          {isHighlighted && <span className="tg-badge">{format.say('popular')}</span>}
        </div>
        <p className="tg-muted">{plan.description}</p>
      </div>
      <p>
        <b className="tg-price">{amount}</b> <span className="tg-muted">{terms}</span>
      </p>
      <ul className="tg-features">
        {lines.map(([gives, costs], index) => (
          <li key={index}>
            {gives} <span className="tg-muted">{costs}</span>
          </li>
        ))}
      </ul>
      <div className="tg-stack">{children}</div>
    </section>
  );
}
