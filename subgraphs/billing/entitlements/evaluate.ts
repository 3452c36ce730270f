import type { Reader } from '../../../platform/database/reader.js';
import { Decimal, type DecimalText, ZERO } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { costsThrough, isCreditPool } from '../usage/credit-pools/costs.js';
import { ANY_METER } from '../usage/hooks.js';
import { type Measurement, measureWindows, type UsageWindows } from '../usage/measure.js';
import type { Balances } from './engine/burn-down.js';
import { Replay, type Segment, type Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { type EntitlementValue, valueAt } from './engine/value.js';
import { holdsAt, mayHaveExpiredHolds } from './reservations/holds.js';
import type { EntitlementRow, KnownUsage } from './tables.js';

export interface Evaluation {
  /** For the present, it has only the holds that have not expired. */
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
  /** The balances if `amount` more were used at `at`. */
  balancesAfter(amount: Decimal): Balances;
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
  for (const job of jobs) {
    const { row, at, isPresent } = job;
    if (isPresent && mayHaveExpiredHolds(row, at))
      job.row = { ...row, holds: await holdsAt(reader, row, at) };
  }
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
  known: KnownUsage | null;
  /** Stands for a credit pool's costs so far. */
  costs: string | undefined;
  requests: UsageWindows[];
}

function jobFor(runtime: Runtime, catalog: Catalog | null, row: EntitlementRow, viewpoint?: Viewpoint): Job {
  const at = viewpoint?.at ?? presentFor(runtime, row);
  const isPresent = !viewpoint;
  const { customerKey, featureKey } = row;
  const metering = isEverMetered(row) ? catalog : null;
  const isPool = metering !== null && isCreditPool(metering, featureKey);
  const aggregation = metering?.aggregationOf(featureKey) ?? 'SUM';
  const replay = new Replay(row.timeline, row.checkpoint, aggregation, at, viewpoint?.cuts);
  const costsAt = (instant: Instant): string | undefined =>
    isPool ? costsThrough(metering, featureKey, instant) : undefined;
  const known = isPresent && row.knownUsage?.costs === costsAt(row.asOf) ? knownFor(row, replay) : null;
  const requests = runsOf(known ? [] : replay.spans).map((windows) => {
    const looksAhead = isPresent && windows.at(-1) === at + 1;
    const membersFrom = looksAhead ? (replay.periodStart ?? undefined) : undefined;
    return { customerKey, featureKey, windows, looksAhead, membersFrom };
  });
  const meterSlug = isPool ? ANY_METER : (metering?.feature(featureKey)?.meterSlug ?? null);
  return { row, at, isPresent, meterSlug, replay, known, costs: costsAt(at), requests };
}

function evaluationOf(job: Job, measurements: readonly Measurement[]): Evaluation {
  const { row, at, replay, known, costs } = job;
  const usage = known ? [new Decimal(known.value)] : usageOfSpans(replay.spans, measurements);
  const { segments, last } = replay.run(usage);
  const [lastSpan, lastUsage = ZERO] = [replay.spans.at(-1), usage.at(-1)];
  const { ahead: usageAhead = [], byMember } = measurements.at(-1) ?? {};
  const members = byMember
    ? Array.from(byMember, ([member, used]): [string, DecimalText] => [member, used.toFixed()])
    : known?.members;
  const staysTrue =
    job.isPresent && usageAhead.length === 0 && measurements.every(({ isRolledUp }) => isRolledUp);
  const value = valueAt(row.timeline, last.closing, at, row);
  if (members) value.memberUsage = new Map(members);
  return {
    row,
    at,
    segments,
    last,
    meterSlug: job.meterSlug,
    usageAhead,
    knownUsage:
      lastSpan && staysTrue ? { from: lastSpan.from, value: lastUsage.toFixed(), costs, members } : null,
    value,
    balancesAfter: (amount) => replay.run(usage.with(-1, amount.plus(lastUsage))).last.closing,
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

function knownFor({ knownUsage }: EntitlementRow, { spans }: Replay): KnownUsage | null {
  return spans.length === 1 && spans[0]?.from === knownUsage?.from ? knownUsage : null;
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
