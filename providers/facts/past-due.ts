import type { Lifecycle } from './billing.js';
import type { AnyFact } from './index.js';

/** Has the mirror keep every copy of a past-due spell, since the first of them says when grace began. */
export function withSpell(fact: AnyFact): AnyFact {
  const hasLifecycle = fact.kind === 'subscription' || fact.kind === 'subscriptionItem';
  const isInSpell = hasLifecycle && (fact.data.status === 'PAST_DUE' || isGivenUp(fact.data));
  return isInSpell ? { spell: {}, ...fact } : fact;
}

/** The provider has stopped trying to collect. Nothing was paid, so that does not break a spell. */
export function isGivenUp({ status, providerStatus }: Partial<Lifecycle>): boolean {
  return status === 'ENDED' && providerStatus === 'unpaid';
}
