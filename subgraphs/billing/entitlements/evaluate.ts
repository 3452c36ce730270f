import type { Reader } from '../../../platform/database/reader.js';
import { Decimal, ZERO } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { type Measurement, measureWindows, type UsageWindows } from '../usage/measure.js';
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
  const catalog = rows.some(isEverMetered) ? await catalogOf(runtime, reader) : null;
  const jobs = rows.map((row) => jobFor(runtime, catalog, row, viewpoint));
  const requests = jobs.flatMap((job) => job.requests);
  const measurements = catalog ? await measureWindows(runtime, reader, catalog, requests) : [];
  const answers = new Map(requests.map((request, index) => [request, measurements[index]]));
  return jobs.map((job) =>
    evaluationOf(
      job,
      job.requests.flatMap((request) => answers.get(request) ?? []),
    ),
  );
}

/** A replay that waits for its usage. */
interface Job {
  row: EntitlementRow;
  at: Instant;
  isPresent: boolean;
  meterSlug: string | null;
  replay: Replay;
  /** The usage of its one span, if the row holds that already. There are no requests then. */
  known: Decimal | null;
  requests: UsageWindows[];
}

function jobFor(runtime: Runtime, catalog: Catalog | null, row: EntitlementRow, viewpoint?: Viewpoint): Job {
  const at = viewpoint?.at ?? presentFor(runtime, row);
  const isPresent = !viewpoint;
  const meter = isEverMetered(row) ? catalog?.meterOf(row.featureKey) : null;
  const replay = new Replay(row.timeline, row.checkpoint, meter?.aggregation ?? 'SUM', at, viewpoint?.cuts);
  const known = isPresent ? knownFor(row, replay) : null;
  const requests = runsOf(known ? [] : replay.spans).map((windows) => ({
    customerKey: row.customerKey,
    featureKey: row.featureKey,
    windows,
    looksAhead: isPresent && windows.at(-1) === at + 1,
  }));
  return { row, at, isPresent, meterSlug: meter?.slug ?? null, replay, known, requests };
}

function evaluationOf(job: Job, measurements: readonly Measurement[]): Evaluation {
  const { row, at, replay, known } = job;
  const usage = known ? [known] : usageOfSpans(replay.spans, measurements);
  const { segments, last } = replay.run(usage);
  const [lastSpan, lastUsage = ZERO] = [replay.spans.at(-1), usage.at(-1)];
  const usageAhead = measurements.at(-1)?.ahead ?? [];
  const staysTrue =
    job.isPresent && usageAhead.length === 0 && measurements.every(({ isRolledUp }) => isRolledUp);
  return {
    row,
    at,
    segments,
    last,
    meterSlug: job.meterSlug,
    usageAhead,
    knownUsage: lastSpan && staysTrue ? { from: lastSpan.from, value: lastUsage.toFixed() } : null,
    value: valueAt(row.timeline, last.closing, at),
    valueAfter: (amount) =>
      valueAt(row.timeline, replay.run(usage.with(-1, amount.plus(lastUsage))).last.closing, at),
  };
}

/** One figure for each span. A null span needed no measuring, so the measurements have none for it. */
function usageOfSpans(spans: readonly (Span | null)[], measurements: readonly Measurement[]): Decimal[] {
  const figures = measurements.flatMap((measurement) => measurement.figures);
  const measured = spans.filter((span) => span !== null);
  const bySpan = new Map<Span | null, Decimal | undefined>(
    measured.map((span, index) => [span, figures[index]]),
  );
  return spans.map((span) => bySpan.get(span) ?? ZERO);
}

function isEverMetered({ timeline }: EntitlementRow): boolean {
  return timeline.sources.some(isMetered);
}

function knownFor({ knownUsage }: EntitlementRow, { spans }: Replay): Decimal | null {
  return knownUsage && spans.length === 1 && spans[0]?.from === knownUsage.from
    ? new Decimal(knownUsage.value)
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
