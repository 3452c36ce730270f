import { useEffect } from 'react';
import type { FeatureKey, PlanKey } from '../keys.js';
import type { Customer, OwnSubscription, Pricing, Purchase } from '../shapes.js';
import type { Tollgraph } from '../tollgraph.js';
import { useAction } from './action.js';
import { useShared } from './context.js';
import { here, type Outcome, type Session, type SessionState } from './session.js';

export interface CustomerState extends Omit<SessionState, 'outcome'> {
  plan: { key: PlanKey; name: string | null } | null;
  /** The one that gives the plan, or else one that is unpaid or paused. */
  subscription: OwnSubscription | null;
  /** False for a member who is not an admin. */
  canManage: boolean;
}

export interface EntitlementState {
  status: 'loading' | 'granted' | 'denied' | 'failed';
  /** True only while the status is `granted`. */
  hasAccess: boolean;
  entitlement: NonNullable<Customer['entitlements']>[number] | null;
  error?: Error;
}

export interface PlansState extends Pricing {
  status: 'loading' | 'ready' | 'failed';
  error?: Error;
  reload: () => void;
}

export interface CheckoutActions {
  /** Sends the browser to the checkout, which leads back to this page by default. */
  checkout: (purchase: Purchase & { successUrl?: string }) => Promise<void>;
  openPortal: () => Promise<void>;
  isBusy: boolean;
  error?: Error;
  outcome?: Outcome;
}

/** The present caller's client. It is another object after a switch, so list it among an effect's dependencies. */
export function useTollgraph(): Tollgraph {
  return useShared().session.client;
}

export function useCustomer(): CustomerState {
  const { status, customer, error } = useShared().session.useState();
  const plan = customer?.currentPlan ?? null;
  const subscriptions = customer?.subscriptions?.nodes ?? [];
  const subscription =
    subscriptions.find((one) => one.grantsAccess && one.plan?.key === plan?.key) ??
    subscriptions.find((one) => one.status === 'PAST_DUE' || one.status === 'PAUSED') ??
    null;
  // Only those who may manage the billing are shown its accounts.
  return { status, customer, error, plan, subscription, canManage: Boolean(customer?.accounts) };
}

export function useEntitlement(featureKey: FeatureKey): EntitlementState {
  const { status, customer, error } = useCustomer();
  const entitlement = customer?.entitlements?.find((one) => one.featureKey === featureKey) ?? null;
  const hasAccess = entitlement?.hasAccess ?? false;
  // A list that could not be read is no refusal.
  const isUnknown = status === 'failed' || customer?.entitlements === null;
  return {
    status: hasAccess ? 'granted' : isUnknown ? 'failed' : status === 'loading' ? status : 'denied',
    hasAccess,
    entitlement,
    error,
  };
}

export function usePlans(): PlansState {
  const { session, pricing: store } = useShared();
  const { pricing, error } = store.useState();

  function reload(): void {
    if (store.get().isAsking) return;
    store.update({ isAsking: true, error: undefined });
    session.client.pricing().then(
      (pricing) => store.update({ isAsking: false, pricing }),
      (error: Error) => store.update({ isAsking: false, error }),
    );
  }

  useEffect(reload, [store]);
  return {
    status: pricing ? 'ready' : error ? 'failed' : 'loading',
    plans: [],
    packs: [],
    ...pricing,
    error,
    reload,
  };
}

/** Gives true if the purchase needed no other page. It then arrives on the socket. */
export async function buy(session: Session, purchase: Purchase & { successUrl?: string }): Promise<boolean> {
  const start = here();
  const url = await session.client.checkout({
    ...purchase,
    successUrl: purchase.successUrl ?? start,
    cancelUrl: purchase.cancelUrl ?? start,
  });
  if (url === start) session.update({ outcome: 'changed' });
  else location.assign(url);
  return url === start;
}

export function useCheckout(): CheckoutActions {
  const { session } = useShared();
  const { run, isBusy, error } = useAction();
  return {
    checkout: (purchase) => run(() => buy(session, purchase)),
    openPortal: () => run(async () => location.assign(await session.client.portal({ returnUrl: here() }))),
    isBusy,
    error,
    outcome: session.useState().outcome,
  };
}
