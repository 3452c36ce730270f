import { chunksOf, groupBy } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { sha256 } from '../../../../platform/text.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { sightings } from './tables.js';
import { tallyAt } from './tally.js';
import { DISTINCT_LABEL, END_OF_TIME, spanAround } from './tree.js';
import { type Walk, walkRollups } from './walk.js';
import { type Entry, KEYS_PER_STATEMENT } from './write.js';

// Distinct counts don't add up, but last sightings do: the values seen since an instant are those whose
// last sighting follows it. A companion series holds 1 at each value's last sighting.

function companionOf(seriesId: string): string {
  return `${seriesId}.last`;
}

/** Moves the last sighting of each value in `entries`, and gives the entries for the companion series. */
export async function moveSightings(tx: Transaction, entries: readonly Entry[]): Promise<Entry[]> {
  const byValue = groupBy(
    entries.filter(({ aggregation }) => aggregation === 'UNIQUE_COUNT'),
    ({ seriesId, subject, labels }) =>
      sha256(JSON.stringify([seriesId, subject, labels[DISTINCT_LABEL]])).slice(0, 32),
  );
  const moves: Entry[] = [];
  for (const chunk of chunksOf([...byValue], KEYS_PER_STATEMENT)) {
    const stored = await tx.find(sightings, { id: chunk.map(([id]) => id) });
    const known = new Map(stored.map(({ id, lastAt }) => [id, lastAt]));
    for (const [id, seen] of chunk) {
      const { seriesId, subject, tally } = seen.reduce((latest, entry) =>
        entry.tally.lastAt > latest.tally.lastAt ? entry : latest,
      );
      const before = known.get(id);
      if (before !== undefined && before >= tally.lastAt) continue;
      tx.save(sightings, { id, lastAt: tally.lastAt });
      const tree = { seriesId: companionOf(seriesId), aggregation: 'SUM', subject, labels: {} } as const;
      moves.push({ ...tree, tally: tallyAt(tally.lastAt, '1') });
      if (before !== undefined) moves.push({ ...tree, tally: tallyAt(before, '-1') });
    }
  }
  return moves;
}

export interface DistinctQuestion {
  seriesId: string;
  subjects: readonly string[];
  from: Instant;
  to: Instant;
}

const ATTEMPTS = 3;

/**
 * Counts distinct values without reading them. Gives null where last sightings can't tell: when a value
 * was seen again after the range, or when several subjects, which may share values, have some.
 */
export async function countBySightings(reader: Reader, question: DistinctQuestion): Promise<number | null> {
  const { seriesId, subjects, from, to } = question;
  const rootStart = spanAround(0, from).from;
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const within = new Map<string, number>();
    let [later, movesSeen, movesNow] = [0, 0, 0];
    const walks = (sink: Walk['sink']): Walk[] =>
      subjects.map((subject) => ({ seriesId: companionOf(seriesId), subject, sink }));
    await walkRollups(
      reader,
      walks({
        windows: [rootStart, from, to, END_OF_TIME],
        add(window, { count, value }, _labels, subject) {
          movesSeen += count;
          if (window === 1) within.set(subject, (within.get(subject) ?? 0) + Number(value));
          else if (window === 2) later += Number(value);
        },
      }),
    );
    await walkRollups(
      reader,
      walks({ windows: [rootStart, END_OF_TIME], add: (_window, { count }) => (movesNow += count) }),
    );
    // A commit between two levels could show a sighting leave one node and not reach the other.
    if (movesSeen !== movesNow) continue;
    const counts = [...within.values()].filter((count) => count > 0);
    return later > 0 || counts.length > 1 ? null : (counts[0] ?? 0);
  }
  return null;
}
