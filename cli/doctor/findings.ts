import { messageOf } from '../../platform/errors.js';
import { SECOND } from '../../platform/time/duration.js';

export interface Finding {
  check: string;
  /** A `problem` stops Tollgraph from working. A `warning` wants a look. */
  verdict: 'ok' | 'warning' | 'problem';
  detail: string;
}

export type Outcome = Omit<Finding, 'check'>;

/** The most that a token's times may be off. */
const TOLERATED_SKEW = 5 * SECOND;

export function ok(detail: string): Outcome {
  return { verdict: 'ok', detail };
}

export function warning(detail: string): Outcome {
  return { verdict: 'warning', detail };
}

export async function finding(check: string, run: () => Promise<Outcome> | Outcome): Promise<Finding> {
  try {
    return { check, ...(await run()) };
  } catch (error) {
    const cause = error instanceof TypeError && error.cause ? error.cause : error;
    return { check, verdict: 'problem', detail: messageOf(cause) };
  }
}

/** Judges a server that has just answered by the time that it told. */
export function reachableAt(theirTime: number, what = 'It answers'): Outcome {
  const skew = Math.abs(theirTime - Date.now());
  if (Number.isNaN(skew)) return ok(`${what}.`);
  return skew <= TOLERATED_SKEW
    ? ok(`${what}, and its clock agrees.`)
    : {
        verdict: 'problem',
        detail: `${what}, but its clock and this machine's are ${Math.round(skew / SECOND)} s apart.`,
      };
}
