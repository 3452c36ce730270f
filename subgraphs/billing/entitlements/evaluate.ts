import type { Reader } from '../../../platform/database/reader.js';
import { Decimal, ZERO } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { measureWindows } from '../usage/measure.js';
import { Replay, type Segment, type Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { type EntitlementValue, valueAt } from './engine/value.js';
import type { EntitlementRow, KnownUsage } from './tables.js';

export interface Evaluation {
  row: EntitlementRow;
  at: Instant;
  /** From the row's checkpoint to `at`. */
  segments: Segment[];
  last: Segment;
  meterSlug: string | null;
  /** The first and the last instant of usage that is stamped after `at`, if there is any. */
  usageAhead: Instant[];
  /** The last segment's measurement, if it holds until new usage comes. */
  knownUsage: KnownUsage | null;
  value: EntitlementValue;
  /** The value if `amount` more were used at `at`. */
  valueAfter(amount: Decimal): EntitlementValue;
}

export interface Viewpoint {
  at: Instant;
  /** Further instants at which a segment must end. */
  cuts: readonly Instant[];
}

/** Now, but never before the last spend or change, whatever this process's clock says. */
export function presentFor({ clock }: Runtime, row: EntitlementRow): Instant {
  return Math.max(clock.now(), row.asOf);
}

/** Replays each row from its checkpoint, by default to the present. They all share one measurement of usage. */
export async function evaluate(
  runtime: Runtime,
  reader: Reader,
  rows: readonly EntitlementRow[],
  viewpoint?: Viewpoint,
): Promise<Evaluation[]> {
  const catalog = rows.some(isEverMetered) ? await catalogOf(runtime) : null;
  const jobs = rows.map((row) => {
    const at = viewpoint?.at ?? presentFor(runtime, row);
    const meter = isEverMetered(row) ? catalog?.meterOf(row.featureKey) : null;
    const replay = new Replay(row.timeline, row.checkpoint, meter?.aggregation ?? 'SUM', at, viewpoint?.cuts);
    const known = viewpoint ? null : knownFor(row, replay);
    const requests = runsOf(known ? [] : replay.spans).map((windows) => ({
      customerKey: row.customerKey,
      featureKey: row.featureKey,
      windows,
      looksAhead: !viewpoint && windows.at(-1) === at + 1,
    }));
    return { row, at, replay, known, requests, meterSlug: meter?.slug ?? null };
  });
  const all = jobs.flatMap(({ requests }) => requests);
  const measurements = catalog ? await measureWindows(runtime, reader, catalog, all) : [];

  return jobs.map(({ row, at, replay, known, requests, meterSlug }) => {
    const own = measurements.splice(0, requests.length);
    const figures = own.flatMap((measurement) => measurement.figures);
    const measured = known ?? replay.spans.map((span) => (span && figures.shift()) ?? ZERO);
    const { segments, last } = replay.run(measured);
    const [lastSpan, lastFigure = ZERO] = [replay.spans.at(-1), measured.at(-1)];
    const usageAhead = own.at(-1)?.ahead ?? [];
    const isFinal =
      lastSpan && !viewpoint && usageAhead.length === 0 && own.every(({ isRolledUp }) => isRolledUp);
    return {
      row,
      at,
      segments,
      last,
      meterSlug,
      usageAhead,
      knownUsage: isFinal ? { from: lastSpan.from, value: lastFigure.toFixed() } : null,
      value: valueAt(row.timeline, last.closing, at),
      valueAfter: (amount) =>
        valueAt(row.timeline, replay.run(measured.with(-1, amount.plus(lastFigure))).last.closing, at),
    };
  });
}

function isEverMetered({ timeline }: EntitlementRow): boolean {
  return timeline.sources.some(isMetered);
}

/** What the replay would measure, if the row holds it already. */
function knownFor({ knownUsage }: EntitlementRow, { spans }: Replay): Decimal[] | null {
  return knownUsage && spans.length === 1 && spans[0]?.from === knownUsage.from
    ? [new Decimal(knownUsage.value)]
    : null;
}

export async function evaluateOne(
  runtime: Runtime,
  reader: Reader,
  row: EntitlementRow,
  viewpoint?: Viewpoint,
): Promise<Evaluation> {
  const [evaluation] = await evaluate(runtime, reader, [row], viewpoint);
  return evaluation as Evaluation;
}

/** The boundaries of each run of spans that follow one another, since a run is measured in one pass. */
function runsOf(spans: readonly (Span | null)[]): Instant[][] {
  const runs: Instant[][] = [];
  for (const span of spans) {
    if (!span) continue;
    const run = runs.at(-1);
    if (run?.at(-1) === span.from) run.push(span.to);
    else runs.push([span.from, span.to]);
  }
  return runs;
}
