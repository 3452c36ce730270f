import type { Reader } from '../../../platform/database/reader.js';
import { type Decimal, ZERO } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { measureWindows } from '../usage/measure.js';
import { Replay, type Segment, type Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { type EntitlementValue, valueAt } from './engine/value.js';
import type { EntitlementRow } from './tables.js';

export interface Evaluation {
  row: EntitlementRow;
  at: Instant;
  /** From the row's checkpoint to `at`. */
  segments: Segment[];
  last: Segment;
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
  const catalog = rows.some(({ timeline }) => timeline.sources.some(isMetered))
    ? await catalogOf(runtime)
    : null;
  const jobs = rows.map((row) => {
    const at = viewpoint?.at ?? presentFor(runtime, row);
    const aggregation = catalog?.meterOf(row.featureKey)?.aggregation ?? 'SUM';
    return { row, at, replay: new Replay(row.timeline, row.checkpoint, aggregation, at, viewpoint?.cuts) };
  });
  const requests = jobs.flatMap(({ row: { customerKey, featureKey }, replay }) =>
    runsOf(replay.spans).map((windows) => ({ customerKey, featureKey, windows })),
  );
  const figures = catalog ? (await measureWindows(runtime, reader, catalog, requests)).flat() : [];

  let next = 0;
  return jobs.map(({ row, at, replay }) => {
    const measured = replay.spans.map((span) => (span && figures[next++]) ?? ZERO);
    const { segments, last } = replay.run(measured);
    const valueAfter = (amount: Decimal): EntitlementValue => {
      const spent = replay.run(measured.with(-1, amount.plus(measured.at(-1) ?? ZERO)));
      return valueAt(row.timeline, spent.last.closing, at);
    };
    return { row, at, segments, last, value: valueAt(row.timeline, last.closing, at), valueAfter };
  });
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
