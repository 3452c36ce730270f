import type { Lifecycle } from './billing.js';
import type { AnyFact } from './index.js';

/**
 * Has the mirror keep every copy of a past-due spell, since the first of them says when grace began.
 * An end keeps the spell before it too, since access may have run out long before that end.
 */
export function withSpell(fact: AnyFact): AnyFact {
  const hasLifecycle = fact.kind === 'subscription' || fact.kind === 'subscriptionItem';
  const isInSpell =
    hasLifecycle &&
    (fact.data.status === 'PAST_DUE' || fact.data.status === 'ENDED' || leavesSpellOpen(fact.data));
  return isInSpell ? { spell: {}, ...fact } : fact;
}

/** It is not called past due, but it tells of no payment either, so it neither begins a spell nor breaks one. */
export function leavesSpellOpen(life: Partial<Lifecycle>): boolean {
  return isGivenUp(life) || isCanceledWhileLate(life);
}

/** It would run to the end of its period, but still has a past-due date. That may be left from a spell that was paid. */
export function isCanceledWhileLate({ status, providerStatus, pastDueAt }: Partial<Lifecycle>): boolean {
  return (status === 'ACTIVE' || status === 'TRIALING') && providerStatus === 'canceled' && pastDueAt != null;
}

/** The provider has stopped trying to collect. */
export function isGivenUp({ status, providerStatus }: Partial<Lifecycle>): boolean {
  return status === 'ENDED' && providerStatus === 'unpaid';
}
