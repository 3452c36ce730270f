import type { Instant } from '../../../../platform/time/instant.js';
import type { Balances } from '../engine/burn-down.js';
import { usagePeriodAt } from '../engine/periods.js';
import { Replay } from '../engine/replay.js';
import { isMetered, type Timeline } from '../engine/timeline.js';
import { isDefault } from './sources.js';

/**
 * A later checkpoint, at or before `through`, for a customer who has had nothing but the default plan since
 * `checkpoint`. Its closed periods leave nothing behind, so a check need not replay them.
 */
export function pastIdlePeriods(timeline: Timeline, checkpoint: Balances, through: Instant): Balances {
  if (checkpoint.periodStart !== null || timeline.grants.length > 0) return checkpoint;
  const toCome = timeline.sources.filter(isMetered).filter(({ to }) => (to ?? Infinity) > checkpoint.at);
  const limit = toCome.reduce(
    (first, each) => (isDefault(each) ? first : Math.min(first, each.from - 1)),
    through,
  );
  const begun = toCome.filter((source) => isDefault(source) && source.from <= limit);
  const latest = begun.at(-1);
  if (!latest?.terms.usagePeriod || begun.some(({ terms }) => terms.preserveOverage)) return checkpoint;

  const start = usagePeriodAt(latest.terms.usagePeriod, Math.min(limit, (latest.to ?? Infinity) - 1)).from;
  const opener = begun.find(({ from, to }) => from < start && start < (to ?? Infinity));
  const { usagePeriod } = opener?.terms ?? {};
  if (!opener || !usagePeriod || usagePeriodAt(usagePeriod, start).from !== start) return checkpoint;
  if (start <= checkpoint.at || timeline.resets.length > 0) return checkpoint;
  const fromStart = { sources: [{ ...opener, from: start }], grants: [], resets: [] };
  return new Replay(fromStart, checkpoint, 'SUM', start).run([]).last.opening;
}
