import type { Offer, OwnSubscription, Plan } from '../shapes.js';
import { monthsOf } from './format.js';

export type RateCard = Plan['phases'][number]['rateCards'][number];

/** Those of the last phase, which a subscriber stays in. */
export function cardsOf(plan: Plan | undefined): RateCard[] {
  return plan?.phases.at(-1)?.rateCards ?? [];
}

export function hasSeats(plan: Plan | undefined): boolean {
  return (
    cardsOf(plan).some(({ perSeat }) => perSeat) || Boolean(plan?.offers?.some(({ isPerSeat }) => isPerSeat))
  );
}

/** Any other subscription at a provider can be changed only there. */
export function ifChangeable(subscription: OwnSubscription | null): OwnSubscription | null {
  return subscription?.provider === 'NATIVE' || subscription?.offerId ? subscription : null;
}

/** A subscription can't move to another provider, so an offer of its own provider comes before the cadence. */
export function offerFor(offers: Offer[] | null, months?: number, provider?: string): Offer | undefined {
  const own = offers?.filter((offer) => offer.provider === provider);
  const choices = own?.length ? own : offers;
  return choices?.find(({ billingCadence }) => monthsOf(billingCadence) === months) ?? choices?.[0];
}

/** Only for putting plans in order, and never shown. One that is not on sale comes last. */
export function rankOf(plan: Plan | undefined): number {
  if (plan?.isDefault) return -1;
  const { price, billingCadence } = offerFor(plan?.offers ?? null, 1) ?? {};
  return price ? Number(price.amount) / Math.min(monthsOf(billingCadence), 12) : 1e300;
}
