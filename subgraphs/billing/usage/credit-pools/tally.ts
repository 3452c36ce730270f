import { groupBy, isPresent, unique } from '../../../../platform/collections.js';
import { Decimal, type DecimalText, ZERO } from '../../../../platform/money/decimal.js';
import type { CostSpan } from '../../../../platform/pricing/pools.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { combine, type Tally } from '../rollups/tally.js';
import { COST_LABEL, END_OF_TIME, MEMBER_LABEL } from '../rollups/tree.js';
import { rangeOf, type Sink, windowOf, type Windows } from '../rollups/walk.js';

/** Usage within one window, of one member and at one cost, so that it is priced once. */
interface Lot {
  tally: Tally;
  cost: DecimalText;
  member: string | undefined;
}

interface CreditTotals {
  /** In credits, for each window. */
  figures: Decimal[];
  /** In each member's own units, from `membersFrom` to the end of the windows. */
  byMember: Map<string, Decimal>;
  ahead: Instant[];
}

/**
 * Adds up a credit pool's usage. Its members' events are priced here, each at the cost of its own time, so they
 * may come however late. A spend was priced when it was allowed, and carries that cost as a label.
 */
export class CreditTally {
  private readonly lots = new Map<string, Lot>();
  private readonly bounds: Windows;

  constructor(
    private readonly windows: Windows,
    looksAhead: boolean,
    private readonly membersFrom: Instant | undefined,
  ) {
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
        const add = (window: number, tally: Tally): void => {
          const span = spans.find(
            ({ from, to }) => from <= tally.firstAt && tally.firstAt < (to ?? Infinity),
          );
          if (span) this.add(`events ${window} ${featureKey}`, tally, span.cost, featureKey);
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
      add: (window, tally, { [COST_LABEL]: cost = '1', [MEMBER_LABEL]: member }) =>
        this.add(`spends ${window} ${cost} ${member ?? ''}`, tally, cost, member),
    };
  }

  totals(): CreditTotals {
    const figures = this.windows.slice(1).map(() => ZERO);
    const byMember = new Map<string, Decimal>();
    const ahead: Instant[] = [];
    for (const { tally, cost, member } of this.lots.values()) {
      const { firstAt, lastAt, value } = tally;
      const window = windowOf(this.windows, firstAt);
      if (window >= figures.length) {
        ahead.splice(0, 2, Math.min(firstAt, ...ahead), Math.max(lastAt, ...ahead));
        continue;
      }
      const units = new Decimal(value);
      if (window >= 0) figures[window] = units.times(cost).plus(figures[window] ?? ZERO);
      if (member !== undefined && firstAt >= (this.membersFrom ?? Infinity))
        byMember.set(member, units.plus(byMember.get(member) ?? ZERO));
    }
    return { figures, byMember, ahead };
  }

  private add(lotKey: string, tally: Tally, cost: DecimalText, member: string | undefined): void {
    const lot = this.lots.get(lotKey);
    if (lot) lot.tally = combine('SUM', lot.tally, tally);
    else this.lots.set(lotKey, { tally, cost, member });
  }
}

function ascending(instants: readonly Instant[]): Instant[] {
  return unique(instants).sort((left, right) => left - right);
}
