import { setImmediate as nextTurn } from 'node:timers/promises';
import { chunksOf, getOrCreate } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type RollupNode, rollups } from './tables.js';
import type { Tally } from './tally.js';
import {
  decodePoints,
  type Labels,
  type PathRange,
  pathOf,
  pathsOver,
  rootPaths,
  spanAround,
} from './tree.js';

// Rollups tell how much was used between any two instants, to the millisecond, without reading events.
//
// 1. They form a tree over time for each series, subject and set of labels. A root spans 32 days, and the
//    levels below it a day, an hour, a minute, a second and 25 ms (tree.ts).
// 2. Every node holds the tally of its span (tally.ts). With up to 32 instants it also lists them, as points.
//    A fuller one splits, and leaves them to the next level (write.ts).
// 3. A walk takes a node's tally whole if all its usage lies in one window. Otherwise it reads the node's
//    points, or goes down to its children.
//
// So quiet subjects cost a row or two, and no range reads more than a few nodes at each of its ends.
//
// For example, a subject uses 10 tokens on each hour of 1, 2 and 3 March 2026. That makes four rows, and a
// walk from 1 March up to 06:00 on 2 March finds 240 + 60 = 300:
//
//   Node      Tally   Points        The walk
//   root      720     none: split   goes down, since its usage runs past the window
//   1 March   240     24            takes the 240 whole
//   2 March   240     24            takes the 6 points before 06:00
//   3 March   240     24            does not read it

/** Consecutive windows, as their ascending boundaries. */
export type Windows = readonly Instant[];

/** Takes in usage. Each event reaches it once, in a tally that lies within one window. */
export interface Sink {
  windows: Windows;
  add(window: number, tally: Tally, labels: Labels, subject: string): void;
}

export interface Walk {
  seriesId: string;
  subject: string;
  sink: Sink;
}

/** A walk that goes on below the `parents`, which share a span. Roots have none. */
interface Descent extends Walk, PathRange {
  parents: Set<string> | null;
}

const RANGES_PER_STATEMENT = 100;
const ROOTS_PER_PAGE = 500;

/** The index of the window that holds `at`: -1 before the first, and the number of windows after the last. */
export function windowOf(windows: Windows, at: Instant): number {
  let [low, high] = [0, windows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((windows[middle] ?? Infinity) <= at) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function rangeOf(windows: Windows): { from: Instant; to: Instant } {
  return { from: windows[0] ?? 0, to: windows.at(-1) ?? 0 };
}

/** Opens only the nodes that straddle a boundary. The walks share one statement for each level. */
export function walkRollups(reader: Reader, walks: readonly Walk[]): Promise<void> {
  const descents = walks.flatMap((walk) => {
    const { from, to } = rangeOf(walk.sink.windows);
    return from < to
      ? { ...walk, ...pathsOver(walk.seriesId, walk.subject, 0, from, to), parents: null }
      : [];
  });
  return descend(reader, 0, descents);
}

export async function walkEverySubject(reader: Reader, seriesId: string, sink: Sink): Promise<void> {
  const { from, to } = rangeOf(sink.windows);
  const paths = rootPaths(seriesId);
  for (let after = paths.from; ; await nextTurn()) {
    const roots = await reader.find(
      rollups,
      { path: { gt: after, lt: paths.to }, lastAt: { gte: from }, firstAt: { lt: to } },
      { orderBy: { path: 'ASC' }, limit: ROOTS_PER_PAGE },
    );
    await descend(reader, 1, visit(seriesId, sink, 0, roots));
    const last = roots[ROOTS_PER_PAGE - 1];
    if (!last) return;
    after = last.path;
  }
}

async function descend(reader: Reader, level: number, descents: Descent[]): Promise<void> {
  for (const chunk of chunksOf(descents, RANGES_PER_STATEMENT)) {
    const found = await nodesIn(reader, chunk);
    const deeper = chunk.flatMap(({ seriesId, subject, sink, parents }, index) => {
      // The range also holds the children of nodes with other labels, which were counted whole.
      const nodes = (found[index] ?? []).filter(
        ({ firstAt, cell }) => parents?.has(pathOf(seriesId, subject, level - 1, firstAt, cell)) ?? true,
      );
      return visit(seriesId, sink, level, nodes);
    });
    await descend(reader, level + 1, deeper);
  }
}

function visit(seriesId: string, sink: Sink, level: number, nodes: RollupNode[]): Descent[] {
  const { windows } = sink;
  const range = rangeOf(windows);
  const deeper = new Map<string, Descent>();
  for (const node of nodes) {
    const { subject, firstAt, lastAt, points } = node;
    if (lastAt < range.from || firstAt >= range.to) continue;
    const labels = JSON.parse(node.labels) as Labels;
    const window = windowOf(windows, firstAt);
    if (window === windowOf(windows, lastAt)) sink.add(window, node, labels, subject);
    else if (points !== null) {
      for (const point of decodePoints(points)) {
        if (point.lastAt >= range.from && point.lastAt < range.to)
          sink.add(windowOf(windows, point.lastAt), point, labels, subject);
      }
    } else {
      const span = spanAround(level, firstAt);
      const [from, to] = [Math.max(span.from, range.from), Math.min(span.to, range.to)];
      const paths = pathsOver(seriesId, subject, level + 1, from, to);
      const descent = (): Descent => ({ seriesId, subject, sink, ...paths, parents: new Set() });
      getOrCreate(deeper, paths.from, descent).parents?.add(node.path);
    }
  }
  return [...deeper.values()];
}

function nodesIn(reader: Reader, ranges: PathRange[]): Promise<RollupNode[][]> {
  return reader.findEach(
    rollups,
    ranges.map(({ from, to }) => ({ path: { gte: from, lt: to } })),
  );
}
