import { chunksOf } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import { externalIdOf } from '../../../platform/ids.js';
import { mergeCopies } from '../../../platform/work/mirror/copies.js';
import { mirroredObjects } from '../../../platform/work/mirror/tables.js';
import type { Known, Listing } from '../../../providers/api/listing.js';
import type { Kind } from '../../../providers/facts/index.js';
import { SyncError } from './fetching.js';
import { type Run, sightings } from './tables.js';

const SCAN_SIZE = 400;

/** Deleting these takes people's access or data away. */
const GUARDED_KINDS: readonly Kind[] = ['user', 'organization', 'account', 'subscription'];
/** Fewer absences than this are never refused, whatever share of the mirror they are. */
const SMALLEST_MASS_DELETION = 10;
/** How many unseen objects the provider is asked about, to tell whether the key is for another account. */
const LARGEST_SAMPLE = 10;
const SMALLEST_SAMPLE = 3;

const ADVICE =
  'Check that the API key is for the right account and environment. If it is, allow mass deletion.';

export interface Scan {
  /** How many live objects of the listing's were looked at. */
  total: number;
  absent: (Known & { mirroredId: string })[];
  next: string | null;
}

/** The next stretch of a listing's mirrored objects, with those that the run has not seen. */
export async function scanMirror(
  reader: Reader,
  run: Run,
  listing: Listing,
  after: string | null,
): Promise<Scan> {
  const { kind } = listing;
  const rows = await reader.find(
    mirroredObjects,
    { kind, provider: run.provider, id: { gt: after ?? '' } },
    { orderBy: { id: 'ASC' }, limit: SCAN_SIZE },
  );
  const live = rows
    .flatMap(({ id, copies }) => {
      const state = mergeCopies(copies);
      return state && !state.deleted
        ? [{ mirroredId: id, id: externalIdOf(id), data: { ...state.data } }]
        : [];
    })
    .filter((known) => listing.covers?.(known) ?? true);
  const ids = live.map(({ mirroredId }) => mirroredId);
  const seen = ids.length > 0 ? await reader.find(sightings, { runId: run.id, kind, id: ids }) : [];
  const seenIds = new Set(seen.map(({ id }) => id));
  return {
    total: live.length,
    absent: live.filter(({ mirroredId }) => !seenIds.has(mirroredId)),
    next: rows.length === SCAN_SIZE ? (rows.at(-1)?.id ?? null) : null,
  };
}

/**
 * Makes sure that the provider still has something of the mirror's, before anything is imported. A key for
 * another account would confirm every absence, and its own objects would hide how many those are.
 */
export async function refuseOtherAccount(
  reader: Reader,
  run: Run,
  listings: readonly Listing[],
  isGone: (listing: Listing, known: Known) => Promise<boolean>,
): Promise<void> {
  if (run.dryRun || run.allowMassDeletion) return;
  for (const listing of listings) {
    if (!GUARDED_KINDS.includes(listing.kind) || listing.isOptional || !listing.fetchOne) continue;
    const { absent } = await scanMirror(reader, run, listing, null);
    if (absent.length < SMALLEST_SAMPLE) continue;
    const sample = chunksOf(absent, Math.ceil(absent.length / LARGEST_SAMPLE)).flatMap((chunk) =>
      chunk.slice(-1),
    );
    for (const known of sample) if (!(await isGone(listing, known))) return;
    throw new SyncError(
      `The provider has none of ${sample.length} mirrored ${listing.name} that were tried, so nothing was changed. ${ADVICE}`,
    );
  }
}

export async function refuseMassDeletion(reader: Reader, run: Run, listing: Listing): Promise<void> {
  if (run.dryRun || run.allowMassDeletion || !GUARDED_KINDS.includes(listing.kind)) return;
  let [total, absent] = [0, 0];
  let cursor: string | null = null;
  do {
    const scan: Scan = await scanMirror(reader, run, listing, cursor);
    total += scan.total;
    absent += scan.absent.length;
    cursor = scan.next;
  } while (cursor !== null);
  if (absent >= SMALLEST_MASS_DELETION && absent > total / 2) {
    throw new SyncError(
      `${absent} of ${total} mirrored ${listing.name} are not at the provider, and none of them was deleted. ${ADVICE}`,
    );
  }
}
