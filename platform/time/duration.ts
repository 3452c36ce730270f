import { LRUCache } from 'lru-cache';
import { Temporal } from 'temporal-polyfill';
import { getOrCreate } from '../collections.js';
import type { Instant } from './instant.js';

/** An ISO 8601 duration, such as `P1M`. */
export type Duration = string;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const AVERAGE_MONTH = (365.2425 / 12) * DAY;
const LONGEST = 1200 * AVERAGE_MONTH;

/** In UTC only months vary in length, so these two numbers say all that a duration means. */
export interface DurationParts {
  months: number;
  milliseconds: number;
}

const parsed = new LRUCache<Duration, DurationParts>({ max: 1000 });

export function durationParts(duration: Duration): DurationParts {
  return getOrCreate<Duration, DurationParts>(parsed, duration, () => {
    const { years, months, weeks, days, hours, minutes, seconds, milliseconds } =
      Temporal.Duration.from(duration);
    return {
      months: 12 * years + months,
      milliseconds:
        (7 * weeks + days) * DAY + hours * HOUR + minutes * MINUTE + seconds * SECOND + milliseconds,
    };
  });
}

export function averageLength(duration: Duration): number {
  const { months, milliseconds } = durationParts(duration);
  return months * AVERAGE_MONTH + milliseconds;
}

/** Reads a duration from outside: not negative, and at most 100 years. */
export function parseDuration(text: string): Duration | null {
  if (text.length > 40 || !/^P/i.test(text)) return null;
  try {
    return averageLength(text) <= LONGEST ? text.toUpperCase() : null;
  } catch {
    return null;
  }
}

/** Adds months first, clamping to the month's last day, and then the rest. `times` may be negative. */
export function addDuration(instant: Instant, duration: Duration, times = 1): Instant {
  return addParts(instant, durationParts(duration), times);
}

export function addParts(instant: Instant, { months, milliseconds }: DurationParts, times = 1): Instant {
  if (months * times === 0) return instant + milliseconds * times;
  const date = new Date(instant);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months * times, day);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime() + milliseconds * times;
}

/**
 * The period of a recurrence that holds `at`. Each boundary is computed from the anchor,
 * so January 31 gives February 28 and then March 31.
 */
export function periodAt(anchor: Instant, interval: Duration, at: Instant): { from: Instant; to: Instant } {
  const length = averageLength(interval);
  if (length <= 0) throw new RangeError(`A recurrence needs a positive interval, not ${interval}.`);
  let index = Math.floor((at - anchor) / length);
  while (addDuration(anchor, interval, index) > at) index--;
  while (addDuration(anchor, interval, index + 1) <= at) index++;
  return { from: addDuration(anchor, interval, index), to: addDuration(anchor, interval, index + 1) };
}
