import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Origin } from '../../../../platform/ids.js';
import type { Runtime } from '../../../../platform/runtime.js';
import type { Source } from '../engine/timeline.js';

/** What gives a customer features: a subscription, a provider's benefit grant or meter, or a person. */
export interface SourceOwner {
  /** The id of the subscription, benefit grant or customer meter. */
  id: string;
  provider: Origin;
  customerKey: string;
}

export type NewSource = Pick<Source, 'kind' | 'featureKey' | 'terms' | 'from' | 'to'> &
  Partial<Pick<Source, 'startsAfresh'>>;

/** Replaces all the sources, past and future, that `owner` gives, at whichever customer they were. */
export function setEntitlementSources(
  _runtime: Runtime,
  _tx: Transaction,
  _owner: SourceOwner,
  _sources: readonly NewSource[],
): Promise<void> {
  return Promise.resolve();
}
