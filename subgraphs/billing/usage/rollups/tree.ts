import type { DecimalText } from '../../../../platform/money/decimal.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../../../platform/time/duration.js';
import { type Instant, LATEST_INSTANT } from '../../../../platform/time/instant.js';
import type { Tally } from './tally.js';

// The shape and the keys of the trees that walk.ts introduces.

/** How long a node is at each level. Each span divides the one before it. */
const SPANS = [32 * DAY, DAY, HOUR, MINUTE, SECOND, 25];

/** More than the finest span, so that the finest nodes never split. */
export const MAX_POINTS = 32;

/** Before the year 1, so that offsets are never negative. */
const ORIGIN = -750_016 * DAY;

export const END_OF_TIME = LATEST_INSTANT + 1;

/** The attributes and dimensions that events have in common. One that they lack is left out. */
export type Labels = Readonly<Record<string, string | undefined>>;

// A meter's own dimensions can't start with `@`.
export const CONSUMER_LABEL = '@consumer';
export const SUBSCRIPTION_LABEL = '@subscription';
export const DISTINCT_LABEL = '@value';
export const MEMBER_LABEL = '@member';
export const COST_LABEL = '@cost';

/** Sorts after every character that follows the subject in a path. */
const END = '~';

function levelPrefix(seriesId: string, level: number): string {
  return `${seriesId}:${level}:`;
}

/** The key of the node that holds `at`. The nodes of one subject and level sort by time. */
export function pathOf(seriesId: string, subject: string, level: number, at: Instant, cell: string): string {
  const index = Math.floor((at - ORIGIN) / spanOf(level));
  return `${levelPrefix(seriesId, level)}${subject.length}:${subject}:${index.toString(36).padStart(9, '0')}:${cell}`;
}

export interface PathRange {
  from: string;
  to: string;
}

/** The nodes of one level, with any labels, that overlap `[from, to)`. */
export function pathsOver(
  seriesId: string,
  subject: string,
  level: number,
  from: Instant,
  to: Instant,
): PathRange {
  return {
    from: pathOf(seriesId, subject, level, from, ''),
    to: pathOf(seriesId, subject, level, to - 1, END),
  };
}

export function rootPaths(seriesId: string): PathRange {
  const prefix = levelPrefix(seriesId, 0);
  return { from: prefix, to: prefix + END };
}

export function spanAround(level: number, at: Instant): { from: Instant; to: Instant } {
  const span = spanOf(level);
  const from = ORIGIN + Math.floor((at - ORIGIN) / span) * span;
  return { from, to: from + span };
}

function spanOf(level: number): number {
  const span = SPANS[level];
  if (span === undefined) throw new RangeError(`Rollups have no level ${level}.`);
  return span;
}

type StoredPoint = [at: Instant, value: DecimalText, count: number, position: number];

/** A point is the tally of one millisecond. */
export function encodePoints(points: Iterable<Tally>): string {
  return JSON.stringify(
    Array.from(points, ({ lastAt, value, count, position }): StoredPoint => [lastAt, value, count, position]),
  );
}

export function decodePoints(text: string): Tally[] {
  return (JSON.parse(text) as StoredPoint[]).map(([at, value, count, position]) => ({
    firstAt: at,
    lastAt: at,
    count,
    value,
    position,
  }));
}
