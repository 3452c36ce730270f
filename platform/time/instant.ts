/** Milliseconds since the Unix epoch, in UTC. */
export type Instant = number;

/** From `from` up to but not including `to`. A null `to` is open-ended. */
export interface Period {
  from: Instant;
  to: Instant | null;
}

/** The range that RFC 3339 can write. */
export const EARLIEST_INSTANT: Instant = Date.parse('0001-01-01T00:00:00.000Z');
export const LATEST_INSTANT: Instant = Date.parse('9999-12-31T23:59:59.999Z');

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)$/i;

/** Reads an RFC 3339 timestamp, cut to milliseconds. Gives null for anything else, such as February 30. */
export function parseInstant(text: string): Instant | null {
  const [, date, time, fraction = '', offset] = TIMESTAMP.exec(text) ?? [];
  if (!date || !offset) return null;
  if (new Date(`${date}T00:00:00Z`).getUTCDate() !== Number(date.slice(8))) return null;
  const instant = Date.parse(`${date}T${time}.${fraction.padEnd(3, '0').slice(0, 3)}${offset.toUpperCase()}`);
  return instant >= EARLIEST_INSTANT && instant <= LATEST_INSTANT ? instant : null;
}

export function formatInstant(instant: Instant): string {
  return new Date(instant).toISOString();
}
