import { isPresent } from '../../../../platform/collections.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { leaderAt, type Track, trackOf, usagePeriodAt } from './periods.js';
import {
  endOfGrant,
  type GrantTerms,
  hasPacks,
  isMetered,
  isUnlimited,
  type MeteredTerms,
  type Moment,
  type Source,
  type Timeline,
  type Turn,
} from './timeline.js';

/** Where an entitlement stands in its usage periods. It does not depend on usage. */
export interface Position extends Moment {
  /** Null while no metered source is live. Usage is then not measured, and grants wait. */
  periodStart: Instant | null;
  /** While none is, the start of the period that was running last. */
  interruptedPeriodStart: Instant | null;
  /** Where a manual reset has moved the anchor to. */
  anchor: Instant | null;
  /** Whose period this is. Absent is `MAIN`. */
  track?: Track;
  parkedPeriods?: Partial<Record<Track, { start: Instant | null; anchor: Instant | null }>>;
}

/** A moment at which something other than usage changes the balances. */
export interface Step extends Position {
  /** A reset by hand, or a new phase, also forgets what was used of allowances with other periods. */
  reset: { preserveOverage: boolean; forgetsAll: boolean } | null;
}

export function nextReset({ sources }: Timeline, { at, anchor }: Position): Instant | null {
  const usagePeriod = leaderAt(sources, at)?.terms.usagePeriod;
  if (!usagePeriod) return null;
  return usagePeriodAt(anchor === null ? usagePeriod : { interval: usagePeriod.interval, anchor }, at).to;
}

export function nextRecurrence(grant: GrantTerms, after: Instant): Instant | null {
  if (!grant.recurrence) return null;
  const { to } = periodAt(
    grant.recurrence.anchor,
    grant.recurrence.interval,
    Math.max(after, grant.effectiveAt),
  );
  return to < (endOfGrant(grant) ?? Infinity) ? to : null;
}

export function earliestAfter(after: Instant, instants: readonly (Instant | null)[]): Instant | null {
  const later = instants.filter(isPresent).filter((instant) => instant > after);
  return later.length > 0 ? later.reduce((left, right) => Math.min(left, right)) : null;
}

export function nextStepAt(timeline: Timeline, position: Position): Instant | null {
  const { at, periodStart } = position;
  const edges = timeline.sources.filter(isMetered).flatMap(({ from, to }) => [from, to]);
  if (periodStart === null) return earliestAfter(at, edges);
  const unlimited = hasPacks(timeline.sources) ? timeline.sources.filter(isUnlimited) : [];
  return earliestAfter(at, [
    ...edges,
    ...unlimited.flatMap(({ from, to }) => [from, to]),
    // Where usage never resets, a step each month keeps the latest checkpoint recent.
    nextReset(timeline, position) ?? periodAt(0, 'P1M', at).to,
    ...timeline.resets.map((reset) => reset.at),
    ...timeline.grants.flatMap((grant) => [grant.effectiveAt, endOfGrant(grant), nextRecurrence(grant, at)]),
  ]);
}

/** The steps after `start`, up to and including `through`. Each of the ascending `cuts` is made a step too. */
export function* stepsThrough(
  timeline: Timeline,
  start: Position,
  through: Instant,
  cuts: readonly Instant[] = [],
): Generator<Step> {
  for (let previous = start; ;) {
    const at = earliestAfter(previous.at, [
      nextStepAt(timeline, previous),
      cuts.find((cut) => cut > previous.at) ?? null,
    ]);
    if (at === null || at > through) return;
    for (const turn of [undefined, ...turnsAt(timeline, at)]) {
      const step = stepAt(timeline, previous, { at, turn });
      yield step;
      previous = step;
    }
  }
}

function turnsAt({ grants, resets }: Timeline, instant: Instant): Turn[] {
  return [
    ...resets.filter(({ at }) => at === instant).map(({ turn }) => turn),
    ...grants.filter(({ effectiveAt }) => effectiveAt === instant).map(({ startTurn }) => startTurn),
    ...grants.filter(({ voidedAt }) => voidedAt === instant).map(({ voidTurn }) => voidTurn),
  ]
    .filter(isPresent)
    .sort((left, right) => left.ordinal - right.ordinal);
}

function stepAt(timeline: Timeline, last: Position, { at, turn }: Moment): Step {
  const leader = leaderAt(timeline.sources, at);
  const previous = leader ? onTrack(last, trackOf(leader)) : last;
  const runningSince = previous.periodStart ?? previous.interruptedPeriodStart;
  const step = {
    at,
    turn,
    periodStart: runningSince,
    interruptedPeriodStart: null,
    anchor: previous.anchor,
    track: previous.track,
    parkedPeriods: previous.parkedPeriods,
    reset: null,
  };
  if (!leader) return { ...step, periodStart: null, interruptedPeriodStart: runningSince };

  const manual = timeline.resets.find((reset) => reset.at === at && reset.turn?.ordinal === turn?.ordinal);
  const isNewPhase = !turn && leader.from === at && leader.startsAfresh;
  const isFresh = isNewPhase || (previous.periodStart === null && !resumes(leader, previous, at));
  const isSameTrack = previous === last;
  if (!manual && !isFresh && !(isSameTrack && nextReset(timeline, previous) === at)) return step;

  const outgoing = isSameTrack ? leaderAt(timeline.sources, previous.at) : undefined;
  // The default plan keeps to the calendar, wherever in a period it begins or is reset.
  const calendar = leader.kind === 'DEFAULT_PLAN' ? leader.terms.usagePeriod : null;
  return {
    ...step,
    periodStart: calendar && !manual ? usagePeriodAt(calendar, at).from : at,
    anchor: manual && !manual.retainAnchor && !calendar ? at : isFresh ? null : previous.anchor,
    reset: {
      preserveOverage: manual?.preserveOverage ?? outgoing?.terms.preserveOverage ?? false,
      forgetsAll: isNewPhase || manual !== undefined,
    },
  };
}

/** Parks the running period if it is another track's, and takes this track's as interrupted. */
function onTrack(position: Position, track: Track): Position {
  const { at, periodStart, interruptedPeriodStart, anchor, track: current = 'MAIN' } = position;
  if (track === current) return position;
  const { [track]: resumed, ...others } = position.parkedPeriods ?? {};
  return {
    at,
    periodStart: null,
    interruptedPeriodStart: resumed?.start ?? null,
    anchor: resumed?.anchor ?? null,
    track,
    parkedPeriods: { ...others, [current]: { start: periodStart ?? interruptedPeriodStart, anchor } },
  };
}

/** A detour through a plan without the feature refills nothing, if it ends within the same period. */
function resumes(
  { terms }: Source<MeteredTerms>,
  { interruptedPeriodStart }: Position,
  at: Instant,
): boolean {
  if (interruptedPeriodStart === null || !terms.usagePeriod) return false;
  return usagePeriodAt(terms.usagePeriod, at).from <= interruptedPeriodStart;
}
