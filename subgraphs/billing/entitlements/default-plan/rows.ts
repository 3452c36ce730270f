import { groupBy, unique } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { announcementOf } from '../announce.js';
import { Replay } from '../engine/replay.js';
import { hasPacks, isLive, isMetered, type Source } from '../engine/timeline.js';
import { valueAt } from '../engine/value.js';
import { presentFor } from '../evaluate.js';
import { rewound } from '../rewind.js';
import { type Announced, type EntitlementRow, isBlank } from '../tables.js';
import { pastIdlePeriods } from './idle.js';
import { defaultSourcesOf, isDefault, outside } from './sources.js';
import { type HoldingRow, holdings } from './tables.js';

// Nothing is written for a customer when the default plan changes. Its sources are worked out whenever a row
// is read, from the catalog and from when the customer held other plans, and replace those that the row has.

/** The rows with the default plan as the catalog now has it. While the catalog is down, they stay as stored. */
export async function withDefaultPlan(
  runtime: Runtime,
  reader: Reader,
  rows: EntitlementRow[],
): Promise<EntitlementRow[]> {
  const defaults = await defaultSourcesOf(runtime, reader);
  if (!defaults) return rows;
  const isConcerned = ({ featureKey, timeline }: EntitlementRow): boolean =>
    defaults.has(featureKey) || timeline.sources.some(isDefault);
  if (!rows.some(isConcerned)) return rows;

  const customerKey = unique(rows.filter(isConcerned).map((row) => row.customerKey));
  const held = groupBy(await reader.find(holdings, { customerKey }), (holding) => holding.customerKey);
  const result: EntitlementRow[] = [];
  for (const row of rows) {
    const [given, own] = [defaults.get(row.featureKey) ?? [], held.get(row.customerKey) ?? []];
    result.push(isConcerned(row) ? await withSources(runtime, reader, row, given, own) : row);
  }
  return result;
}

async function withSources(
  runtime: Runtime,
  reader: Reader,
  row: EntitlementRow,
  given: readonly Source[],
  held: readonly HoldingRow[],
): Promise<EntitlementRow> {
  const now = presentFor(runtime, row);
  const current = outside(
    given,
    held.flatMap(({ periods }) => periods),
  );
  const outdatedAt = outdatedSince(row, current);
  if (outdatedAt !== null) return rewound(runtime, reader, row, outdatedAt);

  const isReplayed = (source: Source): boolean => isMetered(source) || hasPacks(row.timeline.sources);
  const sources = [
    ...row.timeline.sources.filter((source) => !isDefault(source)),
    ...current.filter((source) => (source.to ?? Infinity) > (isReplayed(source) ? row.checkpoint.at : now)),
  ];
  const timeline = { ...row.timeline, sources };
  const result = { ...row, timeline, checkpoint: pastIdlePeriods(timeline, row.checkpoint, now) };
  // Only a write announces anything.
  if (reader instanceof Transaction && isBlank(row) && !held.some(({ grantsAccess }) => grantsAccess))
    result.announced = untouched(result, now);
  return result;
}

/** A checkpoint is outdated if it was taken in the instant of a change, or by a replica that had not yet heard of it. */
function outdatedSince({ timeline, checkpoint }: EntitlementRow, current: readonly Source[]): Instant | null {
  const isOpen = (source: Source): boolean =>
    isDefault(source) && isMetered(source) && isLive(source, checkpoint.at);
  const [was, is] = [timeline.sources.find(isOpen), current.find(isOpen)];
  if (was?.id === is?.id) return null;
  const ended = was && (current.find(({ id }) => id === was.id)?.to ?? was.from);
  return Math.min(ended ?? Infinity, is?.from ?? Infinity);
}

/** Having the default plan goes without saying, so a row's first events tell how it differs from that. */
function untouched({ timeline, checkpoint }: EntitlementRow, now: Instant): Announced {
  const { closing } = new Replay(timeline, checkpoint, 'SUM', now).run([]).last;
  return announcementOf(valueAt(timeline, closing, now));
}
