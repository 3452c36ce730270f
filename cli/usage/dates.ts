import { LRUCache } from 'lru-cache';
import { Temporal } from 'temporal-polyfill';
import { getOrCreate } from '../../platform/collections.js';
import { DAY } from '../../platform/time/duration.js';
import { formatInstant, type Instant, parseInstant } from '../../platform/time/instant.js';
import { Convention, type Readings } from './convention.js';
import { quoted, type UsageFile } from './file.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const CLOCK =
  /(?:T|,?\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(am|pm)?\s*(?:(z|utc|gmt)?([+-]\d\d)?:?(\d\d)?)$/i;
const FURTHEST_AHEAD = 366 * DAY;
const DAY_AND_MONTH = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;

/** Reads the times of one file. */
export class TimeReader {
  private readonly order: Convention<DateOrder>;
  // Time zones are slow, and rows come in runs of the same minute.
  private readonly minutes = new LRUCache<string, Instant>({ max: 10_000 });

  constructor(private readonly file: Pick<UsageFile, 'dateOrder' | 'timeZone'>) {
    this.order = new Convention('--date-order', file.dateOrder);
  }

  observe(text: string): void {
    if (parseInstant(text) === null) this.order.observe(dateReadings(text.replace(CLOCK, '')));
  }

  /** Gives RFC 3339. */
  read(text: string): string {
    const instant = parseInstant(text) ?? unixTime(text) ?? this.readLoosely(text);
    if (instant === null)
      throw new Error(`${quoted(text)} is not a date and time. Write it like 2026-01-31T09:30:00Z.`);
    return formatInstant(instant);
  }

  private readLoosely(text: string): Instant | null {
    const dateText = text.replace(CLOCK, '');
    if (DAY_AND_MONTH.exec(dateText)?.[3]?.length === 2 && this.order.given === undefined)
      throw new Error(
        `${quoted(text)} has a two-digit year. If that comes last, add --date-order dmy or mdy.`,
      );
    const date = this.order.choose(text, dateReadings(dateText));
    const [
      ,
      hour = '0',
      minute = '00',
      second = '00',
      fraction = '0',
      half,
      utc,
      offsetHours,
      offsetMinutes,
    ] = CLOCK.exec(text) ?? [];
    if (date === null || (half && Number(hour) > 12) || (offsetMinutes && !offsetHours)) return null;

    const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
    const localMinute = `${date}T${padded(hours)}:${minute}`;
    const offset = offsetHours ? `${offsetHours}:${offsetMinutes ?? '00'}` : 'Z';
    const instant = parseInstant(`${localMinute}:${second}.${fraction}${offset}`);
    if (instant === null || utc || offsetHours) return instant;
    return instant - Date.parse(`${localMinute}Z`) + this.inTimeZone(text, localMinute);
  }

  private inTimeZone(text: string, localMinute: string): Instant {
    const { timeZone } = this.file;
    if (timeZone === undefined)
      throw new Error(`${quoted(text)} has no time zone. Add --time-zone, such as UTC or Europe/Berlin.`);
    try {
      return getOrCreate<string, Instant>(this.minutes, localMinute, () => {
        const local = Temporal.PlainDateTime.from(localMinute);
        return local.toZonedDateTime(timeZone, { disambiguation: 'reject' }).epochMilliseconds;
      });
    } catch {
      throw new Error(
        `${quoted(text)} came twice or never in ${timeZone}, as the clocks changed. Write it with its offset, such as +01:00.`,
      );
    }
  }
}

/** Seconds or milliseconds since 1970, which their lengths tell apart from 2001 to 2286. */
function unixTime(text: string): Instant | null {
  const [, seconds, milliseconds, fraction = ''] = /^([1-9]\d{9})(?:(\d{3})|\.(\d+))?$/.exec(text) ?? [];
  if (!seconds) return null;
  const instant = Number(seconds + (milliseconds ?? fraction).padEnd(3, '0').slice(0, 3));
  // Such digits are more likely a date and an hour, as in 2026030209.
  if (instant > Date.now() + FURTHEST_AHEAD)
    throw new Error(
      `${quoted(text)} would be ${formatInstant(instant).slice(0, 10)} as a Unix time. Write it like 2026-01-31T09:30:00Z.`,
    );
  return instant;
}

function dateReadings(text: string): Readings<DateOrder> {
  const [, first, second, year] = DAY_AND_MONTH.exec(text) ?? [];
  const [dmy, mdy] = year
    ? [isoDate(year, second, first), isoDate(year, first, second)]
    : Array<string | null>(2).fill(plainDate(text));
  return { ...(dmy && { dmy }), ...(mdy && { mdy }) };
}

/** A date that starts with its year or names its month. */
function plainDate(text: string): string | null {
  const { year, month, day } =
    (
      /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/.exec(text) ??
      /^(?:[a-z]+, )?(?<day>\d\d?)[ -](?<month>[a-z]{3,})\.?[ -](?<year>\d{4}|\d\d)$/i.exec(text) ??
      /^(?:[a-z]+, )?(?<month>[a-z]{3,})\.? (?<day>\d\d?),? (?<year>\d{4})$/i.exec(text)
    )?.groups ?? {};
  if (!year || !month) return null;
  const named = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  return isoDate(year, named || month, day);
}

function isoDate(year: string, month?: string | number, day?: string): string | null {
  const date = `${year.padStart(4, '20')}-${padded(month)}-${padded(day)}`;
  return parseInstant(`${date}T00:00:00Z`) === null ? null : date;
}

function padded(number?: string | number): string {
  return String(number).padStart(2, '0');
}
