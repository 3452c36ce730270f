import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { bucketsOf } from './buckets.js';
import { type Balances, BurnDown } from './burn-down.js';
import { type Position, type Step, stepsThrough } from './schedule.js';
import { sparesPacks, type Timeline } from './timeline.js';

// The balances engine works out what is left of a metered entitlement, from its timeline and its usage.
//
// 1. Each allowance and grant is a bucket, and usage burns the buckets in order (buckets.ts).
// 2. A step is a moment at which something other than usage changes them, such as a reset (schedule.ts).
// 3. A segment is the time between two steps. Only its total usage matters, so no event is ever read.
// 4. A replay burns a segment's usage, takes the next step, and so on (burn-down.ts). The balances that
//    open any segment are a checkpoint, from which a later replay can start.
//
// Usage comes after a step of the same instant. But a change by hand must not reach back to usage that was
// already acknowledged in that millisecond. It then takes a turn: a further step within the instant, which
// records as `usedBefore` how much of the instant's usage came before it.
//
// For example, a customer has 100 a month from 1 March, and a grant of 50. They use 90 on 5 March. In the
// first millisecond of 10 March they use 30, are reset by hand, and use 5 more:
//
//   Segment                Measured   Usage          Allowance left   Grant left
//   1 March to 10 March    90         90             10               50
//   10 March to the turn   nothing    30             0                30
//   from the turn on       35         35 - 30 = 5    95               30
//
// The reset refills the allowance and not the grant, so the balance is 95 + 30 = 125 (value.ts).

export interface Span {
  from: Instant;
  to: Instant;
}

/** The time between two steps, in which only usage changes the balances. One that ends at a turn has no length. */
export interface Segment extends Span {
  opening: Balances;
  closing: Balances;
  /** How much the period's usage rose. */
  usage: Decimal;
}

export function isAdditive(aggregation: Aggregation): boolean {
  return aggregation === 'SUM' || aggregation === 'COUNT';
}

/** The others give a level, such as seats in use, which is held against the grants' full amounts. */
export function isUsedUp(aggregation: Aggregation): boolean {
  return isAdditive(aggregation) || aggregation === 'UNIQUE_COUNT';
}

/**
 * The way from a checkpoint to an instant, with usage stamped at that instant included. It names all the
 * usage that it needs beforehand, so that many replays can share one measurement.
 */
export class Replay {
  /** What to measure for each segment. Null where nothing is. */
  readonly spans: (Span | null)[];
  private readonly steps: Step[];

  constructor(
    private readonly timeline: Timeline,
    private readonly start: Balances,
    private readonly aggregation: Aggregation,
    private readonly through: Instant,
    cuts: readonly Instant[] = [],
  ) {
    this.steps = [...stepsThrough(timeline, start, through, cuts)];
    this.spans = [start, ...this.steps].map((opening, index) => this.spanBetween(opening, this.steps[index]));
  }

  /** The start of the usage period that is running at its end, if one is. */
  get periodStart(): Instant | null {
    return (this.steps.at(-1) ?? this.start).periodStart;
  }

  /** `measured` has the meter's value over each of `spans`. */
  run(measured: readonly Decimal[]): { segments: Segment[]; last: Segment } {
    const burnDown = new BurnDown(bucketsOf(this.timeline), !isUsedUp(this.aggregation), this.start);
    const burnSegment = (index: number, opening: Balances): Segment => {
      const next = this.steps[index];
      const usage = this.usageBetween(opening, next, measured[index] ?? ZERO);
      burnDown.use(usage, sparesPacks(this.timeline, opening.at));
      return { from: opening.at, to: this.endAt(next), opening, closing: burnDown.balances(), usage };
    };
    let last = burnSegment(0, this.start);
    const segments = [last];
    this.steps.forEach((step, index) => {
      burnDown.take(step);
      last = burnSegment(index + 1, burnDown.balances());
      segments.push(last);
    });
    return { segments, last };
  }

  private spanBetween({ at, periodStart }: Position, next: Step | undefined): Span | null {
    // Usage outside a usage period does not count, and a turn has recorded what came before it.
    if (periodStart === null || next?.turn) return null;
    // Distinct values and levels do not add up, so they are measured from the period's start.
    return { from: isAdditive(this.aggregation) ? at : periodStart, to: this.endAt(next) };
  }

  /**
   * A meter can't be read from the middle of an instant, nor distinct values and levels from the middle of
   * a period. So a reading may begin before its segment, and what earlier segments burnt of it comes off.
   */
  private usageBetween(opening: Balances, next: Step | undefined, measured: Decimal): Decimal {
    if (opening.periodStart === null) return ZERO;
    const readingAtEnd = new Decimal(next?.turn?.usedBefore ?? measured);
    const readingAtStart = isAdditive(this.aggregation) ? (opening.turn?.usedBefore ?? ZERO) : opening.usage;
    return readingAtEnd.minus(readingAtStart);
  }

  /** The last segment has no next step, and takes in the whole of the instant `through`. */
  private endAt(next: Step | undefined): Instant {
    return next?.at ?? this.through + 1;
  }
}
