import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { bucketsOf } from './buckets.js';
import { type Balances, BurnDown } from './burn-down.js';
import { type Step, stepsThrough } from './schedule.js';
import type { Timeline } from './timeline.js';

export interface Span {
  from: Instant;
  to: Instant;
}

/** The time between two steps, in which only usage changes the balances. Before a turn it has no length. */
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
function isUsedUp(aggregation: Aggregation): boolean {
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
    this.spans = [start, ...this.steps].map(({ at, periodStart }, index) =>
      // Distinct values and levels do not add up, so they are measured from the period's start.
      periodStart === null || this.steps[index]?.turn
        ? null
        : { from: isAdditive(aggregation) ? at : periodStart, to: this.endOf(index) },
    );
  }

  /** `measured` has the meter's value over each of `spans`. */
  run(measured: readonly Decimal[]): { segments: Segment[]; last: Segment } {
    const burnDown = new BurnDown(bucketsOf(this.timeline), !isUsedUp(this.aggregation), this.start);
    const segmentAt = (index: number, opening: Balances): Segment => {
      const reached = new Decimal(this.steps[index]?.turn?.usedBefore ?? measured[index] ?? ZERO);
      const counted = isAdditive(this.aggregation) ? (opening.turn?.usedBefore ?? ZERO) : opening.usage;
      const usage = opening.periodStart === null ? ZERO : reached.minus(counted);
      burnDown.use(usage);
      return { from: opening.at, to: this.endOf(index), opening, closing: burnDown.balances(), usage };
    };
    let last = segmentAt(0, this.start);
    const segments = [last];
    this.steps.forEach((step, index) => {
      burnDown.take(step);
      segments.push((last = segmentAt(index + 1, burnDown.balances())));
    });
    return { segments, last };
  }

  private endOf(index: number): Instant {
    return this.steps[index]?.at ?? this.through + 1;
  }
}
