import type { SubgraphName } from '../peers.js';
import type { Delivery } from './tables.js';

type Verdict = Pick<Delivery, 'outcome' | 'error'>;

/**
 * A delivery is `FAILED` for one of two reasons. Intake could not read it, and `error` names the field. Or
 * subgraphs could not apply it, and `error` has an entry `<subgraph>: <message>` for each of them.
 */
const ENTRY_PREFIXES: Record<SubgraphName, string> = {
  identity: 'identity: ',
  catalog: 'catalog: ',
  billing: 'billing: ',
  operations: 'operations: ',
};

export function failedInSubgraph({ outcome, error }: Verdict): boolean {
  return outcome === 'FAILED' && Object.values(ENTRY_PREFIXES).some((prefix) => error?.startsWith(prefix));
}

/** Whether subgraphs apply it. One's failure is no reason for another to skip it. */
export function isApplicable(delivery: Verdict): boolean {
  return delivery.outcome === 'ACCEPTED' || failedInSubgraph(delivery);
}

export function withSubgraphFailure({ error }: Verdict, subgraph: SubgraphName, message: string): Verdict {
  const entry = ENTRY_PREFIXES[subgraph] + message;
  return { outcome: 'FAILED', error: error === null ? entry : `${error}\n${entry}` };
}

export function withoutSubgraphFailures(delivery: Verdict): Verdict {
  const { outcome, error } = delivery;
  return failedInSubgraph(delivery) ? { outcome: 'ACCEPTED', error: null } : { outcome, error };
}
