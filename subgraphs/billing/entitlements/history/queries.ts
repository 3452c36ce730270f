import { groupBy } from '../../../../platform/collections.js';
import { badInput } from '../../../../platform/errors.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { addDuration, averageLength, type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { bucketsOf } from '../engine/buckets.js';
import type { Segment, Span } from '../engine/replay.js';
import { hasMoreStepsThan } from '../engine/schedule.js';
import type { Timeline } from '../engine/timeline.js';
import { totalOf } from '../engine/value.js';
import { evaluateOne, presentFor } from '../evaluate.js';
import { loadRow } from '../queries.js';
import { rewound } from '../rewind.js';
import type { Entitlement } from '../types.js';
import type { BalanceHistoryArgs, BalanceWindow, BurnDownSegment, HistoryArgs } from './types.js';

const DEFAULT_WINDOW_SIZE = 'P1D';
const MAX_WINDOWS = 1000;

export async function burnDown(
  context: Context,
  entitlement: Entitlement,
  args: HistoryArgs,
): Promise<BurnDownSegment[]> {
  const range = await rangeOf(context, entitlement, args);
  if (!range) return [];
  const { segments, timeline } = await replayRange(context, entitlement, range, [range.from]);
  const order = bucketsOf(timeline).map(({ id }) => id);
  const kinds = new Map(timeline.sources.map(({ id, kind }) => [id, kind]));
  return segments.map((segment) => {
    const { from, opening, closing } = segment;
    const burns = order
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
    return { ...windowOf([segment]), startsPeriod: opening.periodStart === from, burns };
  });
}

export async function balanceHistory(
  context: Context,
  entitlement: Entitlement,
  args: BalanceHistoryArgs,
): Promise<BalanceWindow[]> {
  const size = args.windowSize ?? DEFAULT_WINDOW_SIZE;
  if (averageLength(size) === 0) throw badInput('`windowSize` must be longer than nothing.');
  const range = await rangeOf(context, entitlement, args);
  if (!range) return [];
  const { segments } = await replayRange(context, entitlement, range, windowStarts(range, size));
  return [...groupBy(segments, ({ from }) => periodAt(range.from, size, from).from).values()].map(windowOf);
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

/** Leaves out the times at which the customer had no metered source. */
async function replayRange(
  context: Context,
  entitlement: Entitlement,
  { from, to }: Span,
  cuts: readonly Instant[],
): Promise<{ segments: Segment[]; timeline: Timeline }> {
  const { runtime } = context;
  const row = await rewound(runtime.database.read, await loadRow(context, entitlement), from);
  if (hasMoreStepsThan(MAX_WINDOWS, row.timeline, row.checkpoint, { from, to }))
    throw badInput(`A history has at most ${MAX_WINDOWS} resets and other changes. Ask for less time.`);
  const { segments } = await evaluateOne(runtime, runtime.database.read, row, { at: to - 1, cuts });
  return {
    segments: segments.filter((segment) => segment.from >= from && segment.opening.periodStart !== null),
    timeline: row.timeline,
  };
}

/** `segments` follow one another, and there is at least one. */
function windowOf(segments: Segment[]): BalanceWindow {
  const [first, last] = [segments[0], segments.at(-1)] as [Segment, Segment];
  return {
    period: { from: first.from, to: last.to },
    usage: sum(segments.map(({ usage }) => usage)).toFixed(),
    balanceAtStart: totalOf(first.opening.remaining).toFixed(),
    balanceAtEnd: totalOf(last.closing.remaining).toFixed(),
    overage: last.closing.overage,
  };
}
