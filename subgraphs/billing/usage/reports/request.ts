import type { Caller } from '../../../../platform/access/caller.js';
import { limitExceeded } from '../../../../platform/config/limits.js';
import { badInput } from '../../../../platform/errors.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { EARLIEST_INSTANT, type Instant, type Period } from '../../../../platform/time/instant.js';
import { metersBehind } from '../credit-pools/costs.js';
import type { Windows } from '../rollups/walk.js';
import { usageSettings } from '../settings.js';
import type { UsageRangeArgs } from './types.js';
import { checkTimeZone, estimateWindows, startOfWindow, windowsOver } from './windows.js';

const DEFAULT_WINDOWS = 30;

/** A day or a month is looked up in the zone's calendar. */
const UNITS_PER_WINDOW = { MINUTE: 3, HOUR: 3, DAY: 60, MONTH: 60 };

const rowsSpent = new WeakMap<Context, number>();

/** The limit is for a whole request, so that aliases and lists can't multiply it. */
export function spendRows(context: Context, count: number): void {
  const { queryRows } = context.runtime.settings.read(usageSettings);
  const spent = (rowsSpent.get(context) ?? 0) + count;
  rowsSpent.set(context, spent);
  if (spent > queryRows) {
    throw limitExceeded(
      usageSettings.queryRows,
      `The request asks for more than ${queryRows} windows or rows of usage. Take a shorter range, larger windows or fewer groups`,
    );
  }
}

export async function windowsOf(context: Context, args: UsageRangeArgs): Promise<Windows> {
  const { windowSize } = args;
  const timeZone = args.timeZone ?? 'UTC';
  checkTimeZone(timeZone);
  const to = args.to ?? context.runtime.clock.now() + 1;
  const from =
    args.from ??
    Math.max(
      EARLIEST_INSTANT,
      windowSize ? startOfWindow(to - 1, windowSize, timeZone, DEFAULT_WINDOWS - 1) : -Infinity,
    );
  if (from >= to) throw badInput('`from` must be before `to`, which is now unless it is given.');
  spendRows(context, windowSize ? estimateWindows(from, to, windowSize) : 1);
  if (!windowSize) return [from, to];
  const boundaries: Instant[] = [];
  for (const boundary of windowsOver(from, to, windowSize, timeZone)) {
    await context.budget.spend(UNITS_PER_WINDOW[windowSize]);
    boundaries.push(boundary);
  }
  return boundaries;
}

export function periodOf(windows: Windows, index: number): Period {
  return { from: windows[index] ?? EARLIEST_INSTANT, to: windows[index + 1] ?? null };
}

export function mayReadMeter(caller: Caller, slug: string): boolean {
  return caller.kind !== 'customer' || (caller.meterSlugs?.includes(slug) ?? true);
}

/** A portal token that is limited to some meters sees a feature's quantities only if they are all of those. */
export function mayReadFeature(caller: Caller, catalog: Catalog, featureKey: string): boolean {
  if (caller.kind !== 'customer' || caller.meterSlugs === null) return true;
  const slugs = metersBehind(catalog, featureKey);
  return slugs.length > 0 && slugs.every((slug) => mayReadMeter(caller, slug));
}
