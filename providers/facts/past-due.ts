import type { AnyFact } from './index.js';

/** Has the mirror keep every copy of a past-due spell, since the first of them says when grace began. */
export function withSpell(fact: AnyFact): AnyFact {
  const hasLifecycle = fact.kind === 'subscription' || fact.kind === 'subscriptionItem';
  return hasLifecycle && fact.data.status === 'PAST_DUE' ? { spell: {}, ...fact } : fact;
}
