import { type ReactNode, useState } from 'react';
import type { PackKey, PlanKey } from '../keys.js';
import type { Offer, Pack, Plan, Purchase } from '../shapes.js';
import { type Proposal, useProposals } from './confirmation.js';
import { useShared } from './context.js';
import { monthsOf, useFormat } from './format.js';
import { buy, useCheckout, useCustomer, usePlans } from './hooks.js';
import { hasSeats, ifChangeable, offerFor, rankOf } from './offers.js';
import {
  Button,
  classesOf,
  OutcomeNotice,
  Problem,
  seatsIn,
  SeatsInput,
  type Styled,
  Waiting,
} from './parts.js';
import { linesOf, PlanCard, priceOf } from './plan-card.js';

export interface Selection {
  plan?: Plan;
  pack?: Pack;
  offer?: Offer;
  quantity?: number;
}

export interface PricingTableProps extends Styled {
  /** Which plans to show, in this order. By default all, by `displayOrder` and then by price. */
  plans?: readonly PlanKey[];
  /** Which packs to show. By default all. */
  packs?: readonly PackKey[];
  highlight?: PlanKey;
  couponCode?: string;
  /** Where a buyer lands after paying. By default it is this page. */
  successUrl?: string;
  /** Called when a visitor who is signed out chooses something. */
  onSignIn?: () => void;
  /** Gives true to take a choice over, such as one that Clerk sells or one that has no offer. */
  onSelect?: (selection: Selection) => boolean | void;
}

function pick<Item extends { key: string }>(items: Item[], keys: readonly string[] | undefined): Item[] {
  return keys?.flatMap((key) => items.filter((item) => item.key === key)) ?? items;
}

export function PricingTable(props: PricingTableProps): ReactNode {
  // What was typed or refused for one customer is not the next one's.
  return <Table key={useCustomer().customer?.key} {...props} />;
}

function Table(props: PricingTableProps): ReactNode {
  const { session } = useShared();
  const format = useFormat();
  const { say, money, date, per } = format;
  const pricing = usePlans();
  const { status, plan: currentPlan, subscription: held, canManage } = useCustomer();
  const subscription = ifChangeable(held);
  const { checkout, isBusy, error } = useCheckout();
  const { dialog, propose, proposeChange, proposeCancel } = useProposals();
  const [chosenMonths, setMonths] = useState<number>();
  const [typedSeats, setSeats] = useState<Record<string, string>>({});
  if (pricing.status !== 'ready')
    return <Waiting hasFailed={pricing.status === 'failed'} retry={pricing.reload} />;

  const plans = pick(
    [...pricing.plans].sort(
      (one, other) =>
        (one.displayOrder ?? Infinity) - (other.displayOrder ?? Infinity) || rankOf(one) - rankOf(other),
    ),
    props.plans,
  );
  const packs = pick(pricing.packs, props.packs).filter(({ offers }) => offers?.length);
  const offers = plans.flatMap((plan) => plan.offers ?? []);
  const cadences = new Map(offers.map(({ billingCadence }) => [monthsOf(billingCadence), billingCadence]));
  const periods = [...cadences.keys()].sort((one, other) => one - other);
  const paidCadence = offers.find(({ id }) => id === subscription?.offerId)?.billingCadence;
  const months = chosenMonths ?? (paidCadence ? monthsOf(paidCadence) : periods[0]);
  const hasChoiceOfPeriod = plans.some(
    ({ offers }) => new Set(offers?.map(({ billingCadence }) => billingCadence)).size > 1,
  );

  function button(
    label: string,
    selection: Selection,
    act: (() => unknown) | undefined,
    isPrimary = false,
  ): ReactNode {
    if (status === 'signedOut')
      return (
        <Button isPrimary={isPrimary} onClick={props.onSignIn}>
          {props.onSignIn ? label : say('signIn')}
        </Button>
      );
    if (!act && !props.onSelect) return null;
    return (
      <Button
        isPrimary={isPrimary}
        isOff={isBusy || !canManage || selection.quantity === 0}
        onClick={() => props.onSelect?.(selection) === true || act?.()}
      >
        {label}
      </Button>
    );
  }

  /** A provider's page asks before it charges. A native purchase may be made at once, so it is asked about here. */
  function purchase(offer: Offer, what: Purchase, question: Omit<Proposal, 'carryOut'>): void {
    const order = { ...what, offerId: offer.id, successUrl: props.successUrl };
    if (offer.provider === 'NATIVE')
      propose({
        ...question,
        note: say('tax'),
        carryOut: (idempotencyKey) => buy(session, { ...order, idempotencyKey }),
      });
    else void checkout(order);
  }

  function actionsOf(plan: Plan, offer: Offer | undefined): ReactNode {
    const name = { plan: plan.name };
    const isCurrent = plan.key === currentPlan?.key;
    const isOtherPeriod = paidCadence && offer?.billingCadence && paidCadence !== offer.billingCadence;
    if (isCurrent && !isOtherPeriod) return <Button>{say('current')}</Button>;
    if (
      subscription?.endsAt &&
      (subscription.next ? subscription.next.plan?.key === plan.key : plan.isDefault)
    )
      return <Button>{say('scheduled', { date: date(subscription.endsAt) })}</Button>;
    const title = say(
      subscription ? 'switchTo' : 'choose',
      isCurrent ? { plan: nameOfPeriod(monthsOf(offer?.billingCadence)) } : name,
    );
    if (plan.isDefault || !offer)
      return button(
        title,
        { plan },
        plan.isDefault && subscription ? () => proposeCancel(subscription) : undefined,
      );

    const seats = typedSeats[plan.key] ?? String(subscription?.quantity ?? 1);
    const quantity = hasSeats(plan) ? (seatsIn(seats) ?? 0) : undefined;
    const choice = { planKey: plan.key, quantity, couponCode: props.couponCode };
    const facts: NonNullable<Proposal['facts']> = [[say('price'), priceOf(plan, offer, format).join(' ')]];
    if (quantity) facts.push([say('seats'), format.number(quantity)]);

    function act(offer: Offer): void {
      if (!subscription) {
        const costs = linesOf(plan, offer, format).filter((line): line is [string, string] =>
          Boolean(line[1]),
        );
        return purchase(offer, choice, { title, facts: [...facts, ...costs] });
      }
      const isNative = subscription.provider === 'NATIVE';
      // A cheaper plan waits until the dearer one, which is paid for, has run out.
      const waits =
        isNative && rankOf(plan) < rankOf(pricing.plans.find(({ key }) => key === currentPlan?.key));
      const change = {
        ...choice,
        // A provider's subscription takes no code with a change.
        couponCode: isNative ? props.couponCode : undefined,
        id: subscription.id,
        offerId: offer.id,
        timing: waits ? 'NEXT_BILLING_CYCLE' : 'IMMEDIATE',
      } as const;
      proposeChange(subscription, {
        title,
        facts,
        preview: () => session.client.previewPlanChange(change),
        carryOut: (idempotencyKey) => session.client.changePlan({ ...change, idempotencyKey }),
      });
    }

    return (
      <>
        {hasSeats(plan) && (
          <SeatsInput value={seats} onChange={(text) => setSeats({ ...typedSeats, [plan.key]: text })} />
        )}
        {button(
          title,
          { plan, offer, quantity },
          () => act(offer),
          (props.highlight ?? plan.key) === plan.key,
        )}
      </>
    );
  }

  function nameOfPeriod(period: number): string {
    return period === 1 ? say('monthly') : period === 12 ? say('yearly') : per(cadences.get(period) ?? null);
  }

  return (
    <div className={classesOf('tg-stack', props)}>
      <OutcomeNotice />
      <Problem error={error} />
      {status === 'failed' && <Waiting hasFailed />}
      {hasChoiceOfPeriod && (
        <div role="group" aria-label={say('cadence')} className="tg-switch">
          {periods.map((period) => (
            <button
              key={period}
              type="button"
              className="tg-button"
              aria-pressed={period === months}
              onClick={() => setMonths(period)}
            >
              {nameOfPeriod(period)}
            </button>
          ))}
        </div>
      )}
      <div className="tg-plans">
        {plans.map((plan) => {
          const offer = plan.isDefault ? undefined : offerFor(plan.offers, months, subscription?.provider);
          return (
            <PlanCard key={plan.key} plan={plan} offer={offer} isHighlighted={plan.key === props.highlight}>
              {actionsOf(plan, offer)}
            </PlanCard>
          );
        })}
      </div>
      {packs.map((pack) => {
        const offer = offerFor(pack.offers, undefined, subscription?.provider) as Offer;
        const title = say('buy', { pack: pack.name ?? pack.key });
        const price = offer.price ? money(offer.price) : '';
        return (
          <div key={pack.key} className="tg-card tg-row">
            <p>
              <b>{pack.name}</b>{' '}
              <span className="tg-muted">
                {price} · {pack.description ?? say('once')}
              </span>
            </p>
            {button(title, { pack, offer }, () =>
              purchase(offer, { packKey: pack.key }, { title, facts: [[say('price'), price]] }),
            )}
          </div>
        );
      })}
      {status === 'ready' && !canManage && <p className="tg-muted">{say('adminsOnly')}</p>}
      {dialog}
    </div>
  );
}
