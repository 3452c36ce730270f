import { groupBy, isPresent, unique } from '../../../../platform/collections.js';
import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import type { CostSpan } from '../../../../platform/pricing/pools.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Tally } from '../rollups/tally.js';
import { COST_LABEL, END_OF_TIME, MEMBER_LABEL } from '../rollups/tree.js';
import { rangeOf, type Sink, windowOf, type Windows } from '../rollups/walk.js';

/**
 * Adds up a credit pool's usage. Its members' events are priced here, each at the cost of its own time, so they
 * may come however late. A spend was priced when it was allowed, and carries that cost as a label.
 */
export class CreditTally {
  /** In credits, for each window. */
  readonly figures: Decimal[];
  /** In each member's own units, from `membersFrom` to the end of the windows. */
  readonly byMember = new Map<string, Decimal>();
  readonly ahead: Instant[] = [];
  private readonly bounds: Windows;

  constructor(
    private readonly windows: Windows,
    looksAhead: boolean,
    private readonly membersFrom: Instant | undefined,
  ) {
    this.figures = windows.slice(1).map(() => ZERO);
    const bounds = [...windows, membersFrom, looksAhead ? END_OF_TIME : undefined].filter(isPresent);
    this.bounds = rangeOf(windows).from < rangeOf(windows).to ? ascending(bounds) : [];
  }

  /** One for each member that the pool paid for at some time in the windows. */
  eventSinks(costs: readonly CostSpan[]): { featureKey: string; sink: Sink }[] {
    const range = rangeOf(this.bounds);
    const inForce = costs.filter(({ from, to }) => from < range.to && range.from < (to ?? Infinity));
    return Array.from(
      groupBy(inForce, (span) => span.featureKey),
      ([featureKey, spans]) => {
        const changes = spans
          .flatMap(({ from, to }) => [from, to ?? Infinity])
          .filter((at) => range.from < at && at < range.to);
        const add = (_window: number, tally: Tally): void => {
          const span = spans.find(
            ({ from, to }) => from <= tally.firstAt && tally.firstAt < (to ?? Infinity),
          );
          if (span) this.add(tally, span.cost, featureKey);
        };
        const windows = changes.length > 0 ? ascending([...this.bounds, ...changes]) : this.bounds;
        return { featureKey, sink: { windows, add } };
      },
    );
  }

  /** A spend of the pool itself has no labels. */
  spendSink(): Sink {
    return {
      windows: this.bounds,
      add: (_window, tally, labels) => this.add(tally, labels[COST_LABEL] ?? '1', labels[MEMBER_LABEL]),
    };
  }

  private add({ firstAt, lastAt, value }: Tally, cost: DecimalText, member: string | undefined): void {
    const { figures, byMember, ahead } = this;
    const window = windowOf(this.windows, firstAt);
    if (window >= figures.length) {
      ahead.splice(0, 2, Math.min(firstAt, ...ahead), Math.max(lastAt, ...ahead));
      return;
    }
    const units = new Decimal(value);
    if (window >= 0) figures[window] = units.times(cost).plus(figures[window] ?? ZERO);
    if (member !== undefined && firstAt >= (this.membersFrom ?? Infinity))
      byMember.set(member, units.plus(byMember.get(member) ?? ZERO));
  }
}

function ascending(instants: readonly Instant[]): Instant[] {
  return unique(instants).sort((left, right) => left - right);
}
