import { chunksOf, getOrCreate, groupBy } from '../../../../platform/collections.js';
import type { Lock } from '../../../../platform/database/locks.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import { sha256 } from '../../../../platform/text.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type RollupNode, rollups } from './tables.js';
import { combine, type Tally } from './tally.js';
import { decodePoints, encodePoints, type Labels, MAX_POINTS, pathOf, spanAround } from './tree.js';

/** Usage at one instant, to be added to a series. */
export interface Entry {
  seriesId: string;
  aggregation: Aggregation;
  subject: string;
  labels: Labels;
  tally: Tally;
}

interface Tree extends Omit<Entry, 'labels' | 'tally'> {
  labels: string;
  cell: string;
}

/** Points on their way down to the node at `path`. */
interface Addition {
  tree: Tree;
  path: string;
  points: Tally[];
}

export const KEYS_PER_STATEMENT = 500;

/** `lockOf` gives the lock that keeps other writers off an entry's series and subject. */
export async function addToRollups(
  tx: Transaction,
  entries: readonly Entry[],
  lockOf: (entry: Entry) => Lock,
): Promise<void> {
  for (const entry of entries) tx.assertHolds(lockOf(entry));
  let additions = byTree(entries).flatMap(({ tree, points }) => spread(tree, 0, points));
  const changed: RollupNode[] = [];
  for (let level = 0; additions.length > 0; level++) {
    const nodes = await nodesAt(tx, additions);
    additions = additions.flatMap((addition) => {
      const { node, passedDown } = grow(nodes.get(addition.path), addition);
      changed.push(node);
      return spread(addition.tree, level + 1, passedDown);
    });
  }
  for (const node of changed) tx.save(rollups, node);
}

function byTree(entries: readonly Entry[]): Omit<Addition, 'path'>[] {
  const trees = new Map<string, Omit<Addition, 'path'>>();
  for (const { seriesId, aggregation, subject, tally, labels: named } of entries) {
    const labels = JSON.stringify(named);
    getOrCreate(trees, `${seriesId}${labels}${subject}`, () => {
      const cell = labels === '{}' ? '' : sha256(labels).slice(0, 32);
      return { tree: { seriesId, aggregation, subject, labels, cell }, points: [] };
    }).points.push(tally);
  }
  return [...trees.values()];
}

function spread(tree: Tree, level: number, points: Tally[]): Addition[] {
  return Array.from(
    groupBy(points, ({ lastAt }) => spanAround(level, lastAt).from),
    ([start, within]) => ({
      tree,
      path: pathOf(tree.seriesId, tree.subject, level, start, tree.cell),
      points: within,
    }),
  );
}

async function nodesAt(tx: Transaction, additions: Addition[]): Promise<Map<string, RollupNode>> {
  const nodes = new Map<string, RollupNode>();
  for (const chunk of chunksOf(additions, KEYS_PER_STATEMENT)) {
    for (const node of await tx.find(rollups, { path: chunk.map(({ path }) => path) }))
      nodes.set(node.path, node);
  }
  return nodes;
}

function grow(
  before: RollupNode | undefined,
  { tree: { aggregation, subject, cell, labels }, path, points }: Addition,
): { node: RollupNode; passedDown: Tally[] } {
  const added = points.reduce((total, point) => combine(aggregation, total, point));
  const { firstAt, lastAt, count, value, position } = combine(aggregation, before, added);
  const all = before?.points
    ? byInstant(aggregation, decodePoints(before.points), points)
    : byInstant(aggregation, points);
  const isSplit = before?.points === null || all.length > MAX_POINTS;
  return {
    node: {
      path,
      subject,
      cell,
      labels,
      firstAt,
      lastAt,
      count,
      value,
      position,
      points: isSplit ? null : encodePoints(all),
    },
    passedDown: isSplit ? all : [],
  };
}

function byInstant(aggregation: Aggregation, ...lists: Tally[][]): Tally[] {
  const merged = new Map<Instant, Tally>();
  for (const points of lists)
    for (const point of points)
      merged.set(point.lastAt, combine(aggregation, merged.get(point.lastAt), point));
  return [...merged.values()];
}
