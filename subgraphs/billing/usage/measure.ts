import type { Reader } from '../../../platform/database/reader.js';
import { Decimal, ZERO } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CostSpan } from '../../../platform/pricing/pools.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { subjectsOfCustomers } from '../customers/subjects.js';
import { isCreditPool } from './credit-pools/costs.js';
import { CreditTally } from './credit-pools/tally.js';
import { poolCosts } from './hooks.js';
import { countBySightings } from './rollups/distinct.js';
import { Total } from './rollups/tally.js';
import { DISTINCT_LABEL, END_OF_TIME } from './rollups/tree.js';
import { rangeOf, type Sink, type Walk, walkRollups, type Windows } from './rollups/walk.js';
import { findComplete, type Scan, scanSeries } from './series/scan.js';
import { type Series, seriesOfFeature, spendSeriesId } from './series/series.js';

interface Measured {
  customerKey: string;
  featureKey: string;
}

/** From `from` up to but not including `to`. To include events stamped now, pass `now + 1`. */
export interface UsageRange extends Measured {
  from: Instant;
  to: Instant;
}

export interface UsageWindows extends Measured {
  /** The ascending boundaries of consecutive windows. */
  windows: Windows;
  /** Whether to look for usage after the last window too. */
  looksAhead?: boolean;
  /** For a credit pool, from when to add up each member's own usage too. */
  membersFrom?: Instant;
}

export interface Measurement {
  /** One for each window. */
  figures: Decimal[];
  /** The first and the last instant of the usage that was found ahead. Empty if there is none. */
  ahead: Instant[];
  /** False while a new meter's rollups are being filled, when events may arrive without a touch. */
  isRolledUp: boolean;
  /** For a credit pool, what `membersFrom` asks for. */
  byMember?: ReadonlyMap<string, Decimal>;
}

/**
 * A feature's usage in each range, by its meter's aggregation, with what was spent of it.
 * It is zero where there is none, and for a feature that has no meter. A credit pool's is in credits.
 */
export async function measureUsage(
  runtime: Runtime,
  reader: Reader,
  catalog: Catalog,
  ranges: readonly UsageRange[],
): Promise<Decimal[]> {
  const requests = ranges.map(({ customerKey, featureKey, from, to }) => ({
    customerKey,
    featureKey,
    windows: [from, to],
  }));
  return (await measureWindows(runtime, reader, catalog, requests)).map(
    ({ figures: [value] }) => value ?? ZERO,
  );
}

/** Like `measureUsage`, with a figure for each window. That is cheaper than a range for each. */
export async function measureWindows(
  runtime: Runtime,
  reader: Reader,
  catalog: Catalog,
  requests: readonly UsageWindows[],
): Promise<Measurement[]> {
  if (requests.length === 0) return [];
  const subjectsByCustomer = await subjectsOfCustomers(
    reader,
    requests.map(({ customerKey }) => customerKey),
  );
  const pools = requests.filter(({ featureKey }) => isCreditPool(catalog, featureKey));
  const costs = pools.length > 0 ? await runtime.hooks.only(poolCosts)(reader, catalog, pools) : [];
  const costsByPool = new Map(pools.map((request, index) => [request, costs[index]]));
  const parts: Part[] = [];
  for (const request of requests) {
    const subjects = subjectsByCustomer.get(request.customerKey) ?? [];
    const spans = costsByPool.get(request);
    parts.push(
      spans
        ? creditPoolPart(catalog, request, subjects, spans)
        : await meterPart(runtime, reader, catalog, request, subjects),
    );
  }
  const replayed = await scanSeries(
    runtime,
    reader,
    parts.flatMap(({ scans }) => scans),
  );
  await walkRollups(
    reader,
    parts.flatMap(({ spends }) => spends),
  );
  return parts.map((part) => part.result(replayed));
}

/** What one request needs to have read, and its answer after that. */
interface Part {
  scans: Scan[];
  spends: Walk[];
  /** `replayed` has the series that were read from their events. */
  result(replayed: ReadonlySet<string>): Measurement;
}

async function meterPart(
  runtime: Runtime,
  reader: Reader,
  catalog: Catalog,
  { customerKey, featureKey, windows, looksAhead }: UsageWindows,
  subjects: readonly string[],
): Promise<Part> {
  const series = seriesOf(catalog, featureKey);
  const distinct = series && (await countDistinct(runtime, reader, series, subjects, windows));
  const totals = windows.slice(1).map(() => new Total(series?.aggregation ?? 'SUM'));
  const ahead: Instant[] = [];
  const sink: Sink = {
    windows: looksAhead ? [...windows, END_OF_TIME] : windows,
    add(window, tally, labels) {
      if (window < totals.length) return totals[window]?.add(tally, labels[DISTINCT_LABEL]);
      ahead.splice(0, 2, Math.min(tally.firstAt, ...ahead), Math.max(tally.lastAt, ...ahead));
    },
  };
  const isSpendable = series?.aggregation === 'SUM' || series?.aggregation === 'COUNT';
  return {
    scans: series && !distinct ? [{ series, subjects, sink }] : [],
    spends: isSpendable ? [{ seriesId: spendSeriesId(featureKey), subject: customerKey, sink }] : [],
    result: (replayed) => ({
      figures: distinct ? [distinct] : totals.map(({ value }) => value),
      ahead,
      isRolledUp: series !== null && !replayed.has(series.id),
    }),
  };
}

function creditPoolPart(
  catalog: Catalog,
  { customerKey, featureKey, windows, looksAhead = false, membersFrom }: UsageWindows,
  subjects: readonly string[],
  costs: readonly CostSpan[],
): Part {
  const tally = new CreditTally(windows, looksAhead, membersFrom);
  const scans = tally.eventSinks(costs).flatMap(({ featureKey: member, sink }) => {
    const series = seriesOf(catalog, member);
    return series ? { series, subjects, sink } : [];
  });
  return {
    scans,
    spends: [{ seriesId: spendSeriesId(featureKey), subject: customerKey, sink: tally.spendSink() }],
    result: (replayed) => ({
      ...tally.totals(),
      isRolledUp: scans.every(({ series }) => !replayed.has(series.id)),
    }),
  };
}

function seriesOf(catalog: Catalog, featureKey: string): Series | null {
  const [meter, feature] = [catalog.meterOf(featureKey), catalog.feature(featureKey)];
  return meter && feature && seriesOfFeature(meter, feature);
}

/** The short cut for a check of a UNIQUE_COUNT feature. Null where it does not apply, as when there is later usage. */
async function countDistinct(
  runtime: Runtime,
  reader: Reader,
  series: Series,
  subjects: readonly string[],
  windows: Windows,
): Promise<Decimal | null> {
  const { from, to } = rangeOf(windows);
  if (series.aggregation !== 'UNIQUE_COUNT' || windows.length !== 2 || from >= to) return null;
  if (!(await findComplete(runtime, reader, [series])).has(series.id)) return null;
  const count = await countBySightings(reader, { seriesId: series.id, subjects, from, to });
  return count === null ? null : new Decimal(count);
}
