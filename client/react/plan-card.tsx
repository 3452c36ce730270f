import type { ReactNode } from 'react';
import type { Offer, Plan } from '../shapes.js';
import { type Format, useFormat } from './format.js';
import { cardsOf, hasSeats, type RateCard } from './offers.js';

function isRecurringFee({ price, billingCadence }: RateCard): boolean {
  return price?.type === 'FLAT' && billingCadence !== null;
}

/** Such as "$12 per seat / month". */
export function priceOf(
  plan: Plan,
  offer: Offer,
  { say, money, per }: Format,
): [amount: string, terms: string] {
  return [
    offer.price ? money(offer.price) : '',
    `${hasSeats(plan) ? `${say(offer.isPerSeat ? 'perSeat' : 'oneSeat')} ` : ''}${per(offer.billingCadence)}`,
  ];
}

type Line = [gives: string, costs?: string];

/** What a card gives, and what it costs beyond the plan's price. */
function describe(card: RateCard, isInPrice: boolean, { say, money, number, per }: Format): Line {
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

/** All that a new subscriber gets or pays, beside the offer's price. */
export function linesOf(plan: Plan, offer: Offer | undefined, format: Format): Line[] {
  const isNative = offer?.provider === 'NATIVE';
  const earlier = plan.phases.flatMap(({ key, name, duration, rateCards }, index): Line[] => {
    // Of the phases, a provider's checkout is given only the trial, and Clerk's not even that.
    if (!duration || !(isNative || (offer && offer.provider !== 'CLERK' && key === 'trial' && !index)))
      return [];
    const phase = format.say('phase', { name, duration: format.span(duration) });
    const priced = rateCards.filter(({ price }) => price && isNative);
    return priced.length > 0
      ? priced.map((card) => describe({ ...card, name: `${phase}: ${card.name}` }, false, format))
      : [[phase, format.say('free')]];
  });
  const lasting = cardsOf(plan).flatMap((card) => {
    const isInPrice = isRecurringFee(card) && (!card.perSeat || offer?.isPerSeat !== false);
    return isInPrice && !card.entitlementTemplate ? [] : [describe(card, isInPrice, format)];
  });
  return [...earlier, ...lasting];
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
    ? priceOf(plan, offer, format)
    : plan.isDefault && plan.currency
      ? [format.money({ amount: '0', currency: plan.currency })]
      : [];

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
        {linesOf(plan, offer, format).map(([gives, costs], index) => (
          <li key={index}>
            {gives} <span className="tg-muted">{costs}</span>
          </li>
        ))}
      </ul>
      <div className="tg-stack">{children}</div>
    </section>
  );
}
