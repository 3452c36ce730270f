import { type ReactNode, useState } from 'react';
import type { FeatureKey } from '../keys.js';
import type { Customer, OwnSubscription } from '../shapes.js';
import { useProposals } from './confirmation.js';
import { type Format, useFormat } from './format.js';
import { useCheckout, useCustomer, usePlans, useTollgraph } from './hooks.js';
import { Invoices } from './invoices.js';
import { hasSeats, ifChangeable } from './offers.js';
import {
  Button,
  classesOf,
  OutcomeNotice,
  PlansLink,
  Problem,
  seatsIn,
  SeatsInput,
  type Styled,
  Waiting,
} from './parts.js';
import { UsageMeter } from './usage-meter.js';

export interface BillingPanelProps extends Styled {
  /** Which meters to show. By default, one for each feature that has a balance. */
  features?: readonly FeatureKey[];
}

const PROVIDERS_WITH_PORTAL = ['STRIPE', 'POLAR', 'SPAIRE'];

function whatComesNext(
  { status, endsAt, next, trialEndsAt, nextPaymentAt }: OwnSubscription,
  { say, date }: Format,
): string | null {
  if (endsAt) return say(next ? 'changes' : 'ends', { date: date(endsAt), plan: next?.plan?.name });
  if (status === 'PAUSED') return say('paused');
  if (status === 'TRIALING' && trialEndsAt) return say('trial', { date: date(trialEndsAt) });
  return nextPaymentAt && say('renews', { date: date(nextPaymentAt) });
}

export function BillingPanel(props: BillingPanelProps): ReactNode {
  const { say } = useFormat();
  const { status, customer } = useCustomer();
  // What was typed, listed or refused for one customer is not the next one's.
  if (customer) return <Panel key={customer.key} customer={customer} {...props} />;
  if (status === 'loading' || status === 'failed') return <Waiting hasFailed={status === 'failed'} />;
  return <p className={classesOf('tg-card', props)}>{say('signIn')}</p>;
}

function Panel({ customer, ...props }: BillingPanelProps & { customer: Customer }): ReactNode {
  const client = useTollgraph();
  const format = useFormat();
  const { say, number } = format;
  const { plan, subscription, canManage } = useCustomer();
  const { openPortal, isBusy, error } = useCheckout();
  const { dialog, propose, proposeChange, proposeCancel } = useProposals();
  const [typedSeats, setSeats] = useState<string>();

  const onSale = usePlans().plans.find(({ key }) => key === subscription?.plan?.key);
  const changeable = canManage && ifChangeable(subscription);
  const features =
    props.features ??
    customer.entitlements?.flatMap(({ featureKey, balance, creditPool }) =>
      balance && !creditPool ? featureKey : [],
    );
  const name = { plan: (subscription?.plan ?? plan)?.name };

  function seatsOf(subscription: OwnSubscription): ReactNode {
    const seats = typedSeats ?? String(subscription.quantity);
    const change = { id: subscription.id, quantity: seatsIn(seats) ?? 0 };
    const ask = (): void =>
      proposeChange(subscription, {
        title: say('setSeats'),
        facts: [[say('seats'), `${number(subscription.quantity ?? 1)} → ${number(change.quantity)}`]],
        preview: () => client.previewSeats(change),
        carryOut: (idempotencyKey) =>
          client.setSeats({ ...change, idempotencyKey }).then(() => setSeats(undefined)),
      });
    return (
      <div className="tg-row">
        <SeatsInput value={seats} onChange={setSeats} />
        <Button isOff={!change.quantity || change.quantity === subscription.quantity} onClick={ask}>
          {say('setSeats')}
        </Button>
      </div>
    );
  }

  function endingOf(subscription: OwnSubscription): ReactNode {
    const { id, endsAt, next } = subscription;
    const title = say(endsAt ? 'keep' : 'cancel', name);
    const keep = (): void =>
      propose({
        title,
        note: say('keepNote', name),
        carryOut: () => (next ? client.undoPlanChange(id) : client.undoCancel(id)),
      });
    return <Button onClick={endsAt ? keep : () => proposeCancel(subscription)}>{title}</Button>;
  }

  return (
    <div className={classesOf('tg-card tg-panel', props)}>
      <OutcomeNotice />
      <Problem error={subscription?.status === 'PAST_DUE' ? new Error(say('pastDue')) : undefined} />
      <div className="tg-row">
        <div>
          <h3>{name.plan ?? say('noPlan')}</h3>
          <p className="tg-muted">{subscription && whatComesNext(subscription, format)}</p>
        </div>
        <div className="tg-actions">
          {changeable && endingOf(changeable)}
          {customer.accounts?.nodes.some(({ provider }) => PROVIDERS_WITH_PORTAL.includes(provider)) && (
            <Button isOff={isBusy} onClick={openPortal}>
              {say('portal')}
            </Button>
          )}
          <PlansLink isPrimary />
        </div>
      </div>
      <Problem error={error} />
      {features?.map((feature) => (
        <UsageMeter key={feature} feature={feature} />
      ))}
      {changeable && hasSeats(onSale) && seatsOf(changeable)}
      {canManage ? <Invoices /> : <p className="tg-muted">{say('adminsOnly')}</p>}
      {dialog}
    </div>
  );
}
