import { rejection } from '../../../../platform/errors.js';
import { addDuration } from '../../../../platform/time/duration.js';
import { formatInstant, type Instant } from '../../../../platform/time/instant.js';
import { type Contract } from '../engine/contract.js';
import { billingPeriodAt } from '../engine/periods.js';
import { termEnd } from '../engine/term.js';

export type Timing = 'IMMEDIATE' | 'NEXT_BILLING_CYCLE';

export interface When {
  timing?: Timing | null;
  effectiveAt?: Instant | null;
}

type Stage = 'SCHEDULED' | 'RUNNING' | 'CANCELED' | 'ENDED';

const REFUSALS: Record<Stage, string> = {
  SCHEDULED: 'The subscription has not started. It can only be deleted.',
  RUNNING: 'The subscription has started, and has no scheduled end.',
  CANCELED: 'The subscription is set to end. Restore it first.',
  ENDED: 'The subscription has ended.',
};

export function requireStage(contract: Contract, now: Instant, wanted: Stage, field = ['input', 'id']): void {
  const stage = stageOf(contract, now);
  if (stage !== wanted) throw rejection('CONFLICT', field, REFUSALS[stage]);
}

export function stageOf({ startsAt, endsAt }: Contract, now: Instant): Stage {
  if (now < startsAt) return 'SCHEDULED';
  if (endsAt === null) return 'RUNNING';
  return now < endsAt ? 'CANCELED' : 'ENDED';
}

export function isTooFarAhead(at: Instant, now: Instant): boolean {
  return at > addDuration(now, 'P10Y');
}

/**
 * When something that is asked of a running subscription takes effect: now, or on a boundary. The next cycle
 * begins when the fees paid in advance have run out: those of `cardKeys`, or all.
 */
export function effectiveAtOf(
  contract: Contract,
  { timing, effectiveAt }: When,
  now: Instant,
  cardKeys?: readonly string[],
): Instant {
  requireStage(contract, now, 'RUNNING');
  if (effectiveAt == null) return timing === 'NEXT_BILLING_CYCLE' ? termEnd(contract, now, cardKeys) : now;

  const field = ['input', 'effectiveAt'];
  if (timing != null) throw rejection('INVALID', field, 'Give either `timing` or `effectiveAt`, not both.');
  if (isTooFarAhead(effectiveAt, now)) throw rejection('INVALID', field, 'It can be at most 10 years ahead.');
  const period = billingPeriodAt(contract, Math.max(effectiveAt, now));
  if (effectiveAt >= now && effectiveAt === period.from) return effectiveAt;
  const example = formatInstant(period.to);
  throw rejection(
    'INVALID',
    field,
    `It must be the end of a billing period that is not over, such as ${example}.`,
  );
}
