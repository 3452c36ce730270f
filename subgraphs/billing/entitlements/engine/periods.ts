import { compare } from '../../../../platform/collections.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { isLive, isMetered, type MeteredTerms, type Source, type UsagePeriod } from './timeline.js';

export function usagePeriodAt(
  { anchor, interval, stated }: UsagePeriod,
  at: Instant,
): { from: Instant; to: Instant } {
  if (!stated) return periodAt(anchor, interval, at);
  if (at < stated.from) return periodAt(stated.from, interval, at);
  return at < stated.to ? stated : periodAt(stated.to, interval, at);
}

export function oldestFirst(left: Source, right: Source): number {
  return left.since - right.since || left.from - right.from || compare(left.id, right.id);
}

/** The source that sets the usage period: the oldest that has one. Packs lead only where nothing else does. */
export function leaderAt(sources: readonly Source[], at: Instant): Source<MeteredTerms> | undefined {
  const live = sources.filter((source) => isLive(source, at)).filter(isMetered);
  live.sort(oldestFirst);
  return (
    live.find(({ terms }) => terms.usagePeriod !== null) ??
    live.find(({ kind }) => kind !== 'PACK') ??
    live[0]
  );
}

/**
 * The default plan and packs fill the gaps between a customer's other sources. Each has usage periods of its
 * own, on a track that is parked while another leads. So changing tracks refills and uses up nothing.
 */
export type Track = 'MAIN' | 'DEFAULT_PLAN' | 'PACK';

export function trackOf({ kind }: Source): Track {
  return kind === 'DEFAULT_PLAN' || kind === 'PACK' ? kind : 'MAIN';
}
