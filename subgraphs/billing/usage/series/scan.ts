import { setImmediate as nextTurn } from 'node:timers/promises';
import { unique } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { usageEvents } from '../events/tables.js';
import { rangeOf, type Sink, walkEverySubject, walkRollups, windowOf } from '../rollups/walk.js';
import { readEvent } from './reading.js';
import type { Series } from './series.js';
import { registeredSeries } from './tables.js';

export interface Scan {
  series: Series;
  /** Null for all. */
  subjects: readonly string[] | null;
  sink: Sink;
}

const EVENTS_PER_PAGE = 2000;

/** A series that is complete stays so. */
function completeSeries(_runtime: Runtime): Set<string> {
  return new Set();
}

/** The ids of series whose rollups hold every event, among them those of `wanted` that do. */
export async function findComplete(
  runtime: Runtime,
  reader: Reader,
  wanted: readonly Series[],
): Promise<ReadonlySet<string>> {
  const complete = runtime.use(completeSeries);
  const unsure = unique(wanted.map(({ id }) => id)).filter((id) => !complete.has(id));
  if (unsure.length === 0) return complete;
  const found = (await reader.find(registeredSeries, { id: unsure, pendingThrough: 0 })).map(({ id }) => id);
  // What a transaction sees may yet be rolled back.
  if (reader !== runtime.database.read) return new Set([...complete, ...found]);
  for (const id of found) complete.add(id);
  return complete;
}

/** Reads a series from its rollups, or from the events themselves while those are being filled. Gives the ids of the latter. */
export async function scanSeries(
  runtime: Runtime,
  reader: Reader,
  scans: readonly Scan[],
): Promise<Set<string>> {
  const complete = await findComplete(
    runtime,
    reader,
    scans.map(({ series }) => series),
  );
  const rolledUp = scans.filter(({ series }) => complete.has(series.id));
  const raw = scans.filter(({ series }) => !complete.has(series.id));
  await walkRollups(
    reader,
    rolledUp.flatMap(({ series, subjects, sink }) =>
      (subjects ?? []).map((subject) => ({ seriesId: series.id, subject, sink })),
    ),
  );
  for (const { series, subjects, sink } of rolledUp)
    if (subjects === null) await walkEverySubject(reader, series.id, sink);
  for (const { series, subjects, sink } of raw)
    for (const subject of subjects ?? [undefined]) await replayEvents(reader, series, subject, sink);
  return new Set(raw.map(({ series }) => series.id));
}

async function replayEvents(
  reader: Reader,
  series: Series,
  subject: string | undefined,
  sink: Sink,
): Promise<void> {
  const { from, to } = rangeOf(sink.windows);
  for (let after = 0; ; await nextTurn()) {
    const events = await reader.find(
      usageEvents,
      { subject, position: { gt: after }, type: series.eventType, time: { gte: from, lt: to } },
      { orderBy: { position: 'ASC' }, limit: EVENTS_PER_PAGE },
    );
    for (const event of events) {
      const entry = readEvent(series, event);
      if (entry && 'tally' in entry)
        sink.add(windowOf(sink.windows, event.time), entry.tally, entry.labels, entry.subject);
    }
    const last = events[EVENTS_PER_PAGE - 1];
    if (!last) return;
    after = last.position;
  }
}
