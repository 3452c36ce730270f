import { Temporal } from 'temporal-polyfill';
import { badInput } from '../../../../platform/errors.js';
import { averageLength, DAY, HOUR, MINUTE } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';

export type WindowSize = 'MINUTE' | 'HOUR' | 'DAY' | 'MONTH';

const LENGTHS: Record<WindowSize, number> = { MINUTE, HOUR, DAY, MONTH: averageLength('P1M') };

/** Near enough to refuse a huge request without laying its windows out. */
export function estimateWindows(from: Instant, to: Instant, size: WindowSize): number {
  return Math.ceil((to - from) / LENGTHS[size]);
}

/** The start of the window that lies `count` before the one that holds `at`. */
export function startOfWindow(at: Instant, size: WindowSize, timeZone: string, count = 0): Instant {
  const local = zoned(at, timeZone);
  if (size === 'DAY' || size === 'MONTH') return startOfDay(dateOfWindow(local, size, -count), timeZone);
  return floorLocal(local, LENGTHS[size]) - count * LENGTHS[size];
}

/** Cuts `[from, to)` wherever the zone's calendar starts a window, so a day may have 23 or 25 hours. */
export function* windowsOver(
  from: Instant,
  to: Instant,
  size: WindowSize,
  timeZone: string,
): Generator<Instant> {
  const start = zoned(from, timeZone);
  const cuts =
    size === 'DAY' || size === 'MONTH' ? calendarCuts(start, size) : clockCuts(start, LENGTHS[size]);
  let last = from;
  yield from;
  for (const cut of cuts) {
    if (cut >= to) break;
    if (cut > last) yield (last = cut);
  }
  yield to;
}

export function checkTimeZone(timeZone: string): void {
  try {
    zoned(0, timeZone);
  } catch {
    throw badInput('`timeZone` must be an IANA name, such as Europe/Berlin, or an offset, such as +05:30.');
  }
}

function* calendarCuts(start: Temporal.ZonedDateTime, size: 'DAY' | 'MONTH'): Generator<Instant> {
  for (let count = 1; ; count++) yield startOfDay(dateOfWindow(start, size, count), start.timeZoneId);
}

/** Between two changes of a zone's offset, its clock is plain arithmetic. */
function* clockCuts(start: Temporal.ZonedDateTime, length: number): Generator<Instant> {
  for (let stretch: Temporal.ZonedDateTime | null = start; stretch;) {
    const next: Temporal.ZonedDateTime | null = stretch.getTimeZoneTransition('next');
    const end = next?.epochMilliseconds ?? Infinity;
    for (let cut = floorLocal(stretch, length); cut < end; cut += length)
      if (cut >= stretch.epochMilliseconds) yield cut;
    stretch = next;
  }
}

function dateOfWindow(
  local: Temporal.ZonedDateTime,
  size: 'DAY' | 'MONTH',
  count: number,
): Temporal.PlainDate {
  const date = local.toPlainDate();
  return size === 'DAY' ? date.add({ days: count }) : date.with({ day: 1 }).add({ months: count });
}

function startOfDay(date: Temporal.PlainDate, timeZone: string): Instant {
  return date.toZonedDateTime(timeZone).epochMilliseconds;
}

function floorLocal(
  { epochMilliseconds, offsetNanoseconds }: Temporal.ZonedDateTime,
  length: number,
): Instant {
  const offset = offsetNanoseconds / 1e6;
  return Math.floor((epochMilliseconds + offset) / length) * length - offset;
}

function zoned(at: Instant, timeZone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(timeZone);
}
