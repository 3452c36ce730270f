import { groupBy } from '../../../../platform/collections.js';
import { badInput } from '../../../../platform/errors.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { pageOf, withNodes } from '../../../../platform/subgraph/pages.js';
import { addDuration, averageLength, type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { unitsOfStep } from '../cost.js';
import { bucketsOf } from '../engine/buckets.js';
import type { Segment, Span } from '../engine/replay.js';
import { totalOf } from '../engine/value.js';
import { presentFor } from '../evaluate.js';
import { loadRow } from '../queries.js';
import type { Entitlement } from '../types.js';
import { History } from './history.js';
import type { BalanceHistoryArgs, BalanceWindow, Burn, BurnDownSegment, HistoryArgs } from './types.js';

const DEFAULT_WINDOW_SIZE = 'P1D';
const MAX_WINDOWS = 1000;

export async function burnDown(
  context: Context,
  entitlement: Entitlement,
  args: HistoryArgs,
): Promise<Connection<BurnDownSegment>> {
  const range = await rangeOf(context, entitlement, args);
  if (!range) return pageOf(context, args, []);
  const history = await History.of(context, await loadRow(context, entitlement), range, [range.from]);
  const page = pageOf(context, args, history.steps);
  const { timeline } = history.row;
  const order = bucketsOf(timeline).map(({ id }) => id);
  const kinds = new Map(timeline.sources.map(({ id, kind }) => [id, kind]));
  const burnsOf = ({ opening, closing }: Segment): Burn[] =>
    order
      .filter((id) => id in opening.remaining)
      .map((id) => {
        const [balanceAtStart = '0', balanceAtEnd = '0'] = [opening.remaining[id], closing.remaining[id]];
        const usage = new Decimal(balanceAtStart).minus(balanceAtEnd).toFixed();
        return {
          sourceKind: kinds.get(id) ?? null,
          grantId: kinds.has(id) ? null : id,
          usage,
          balanceAtStart,
          balanceAtEnd,
        };
      });
  const nodes: BurnDownSegment[] = [];
  for await (const segment of history.segmentsAfter(page.nodes)) {
    nodes.push({
      ...windowOf(segment),
      startsPeriod: segment.opening.periodStart === segment.from,
      get burns(): Burn[] {
        return burnsOf(segment);
      },
    });
  }
  return withNodes(page, nodes);
}

export async function balanceHistory(
  context: Context,
  entitlement: Entitlement,
  args: BalanceHistoryArgs,
): Promise<Connection<BalanceWindow>> {
  const size = args.windowSize ?? DEFAULT_WINDOW_SIZE;
  if (averageLength(size) === 0) throw badInput('`windowSize` must be longer than nothing.');
  const range = await rangeOf(context, entitlement, args);
  if (!range) return pageOf(context, args, []);
  const cuts = windowStarts(range, size);
  const history = await History.of(context, await loadRow(context, entitlement), range, cuts);
  const startOf = (at: Instant): Instant => periodAt(range.from, size, at).from;
  const page = pageOf(context, args, [...groupBy(history.steps, ({ at }) => startOf(at)).values()]);
  const windows = new Map<Instant, Segment>();
  for await (const segment of history.segmentsAfter(page.nodes.flat())) {
    const earlier = windows.get(startOf(segment.from));
    windows.set(startOf(segment.from), earlier ? joined(earlier, segment) : segment);
  }
  const nodes: BalanceWindow[] = [];
  for (const window of windows.values()) {
    await context.budget.spend(unitsOfStep(history.row.timeline) / 4);
    nodes.push(windowOf(window));
  }
  return withNodes(page, nodes);
}

async function rangeOf(context: Context, entitlement: Entitlement, args: HistoryArgs): Promise<Span | null> {
  if ((args.from ?? -Infinity) >= (args.to ?? Infinity)) throw badInput('`from` must be before `to`.');
  const from = args.from ?? entitlement.currentUsagePeriod?.from;
  const to = Math.min(
    args.to ?? Infinity,
    presentFor(context.runtime, await loadRow(context, entitlement)) + 1,
  );
  return from !== undefined && from < to ? { from, to } : null;
}

function windowStarts({ from, to }: Span, size: Duration): Instant[] {
  const starts: Instant[] = [];
  for (let start = from; start < to; start = addDuration(from, size, starts.length)) {
    if (starts.push(start) > MAX_WINDOWS)
      throw badInput(
        `A history has at most ${MAX_WINDOWS} windows. Ask for less time, or a longer \`windowSize\`.`,
      );
  }
  return starts;
}

function joined(earlier: Segment, { to, closing, usage }: Segment): Segment {
  return { ...earlier, to, closing, usage: earlier.usage.plus(usage) };
}

function windowOf({ from, to, usage, opening, closing }: Segment): BalanceWindow {
  return {
    period: { from, to },
    usage: usage.toFixed(),
    balanceAtStart: totalOf(opening.remaining).toFixed(),
    balanceAtEnd: totalOf(closing.remaining).toFixed(),
    overage: closing.overage,
  };
}
