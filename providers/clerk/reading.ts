import { z } from 'zod';
import type { JsonObject } from '../../platform/json.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import { type Instant, LATEST_INSTANT } from '../../platform/time/instant.js';
import type { AnyFact } from '../facts/index.js';
import { read } from '../reading.js';

/** As milliseconds this would be 1973, and as seconds the year 5138. */
const SECONDS_BELOW = 1e11;

/** Clerk sends milliseconds, but its specification shows seconds too. Negative times once meant "none". */
export const time = z
  .number()
  .max(LATEST_INSTANT)
  .transform((value) => (value <= 0 ? null : Math.round(value < SECONDS_BELOW ? value * 1000 : value)))
  .nullish();

export const dated = { created_at: time, updated_at: time };

export type Dated = z.infer<z.ZodObject<typeof dated>>;

export interface Envelope {
  /** What follows the dot in the event's type. */
  action: string;
  sentAt: Instant;
}

export type Translator = (payload: JsonObject, envelope: Envelope) => AnyFact[];

/** A translator of the payload's `data`. */
export function translator<Data>(
  schema: z.ZodType<Data>,
  toFacts: (data: Data, envelope: Envelope) => AnyFact[],
): Translator {
  const withEnvelope = z.object({ data: schema });
  return (payload, envelope) => toFacts(read(withEnvelope, payload).data, envelope);
}

export function datesOf({ created_at, updated_at }: Dated): {
  createdAt?: Instant | null;
  updatedAt?: Instant | null;
} {
  return { createdAt: created_at, updatedAt: updated_at };
}

export function objectTimeOf({ created_at, updated_at }: Dated, { sentAt }: Envelope): Instant {
  return updated_at ?? (sentAt || (created_at ?? 0));
}

/** The version of an object that is the subject of its event. With no status, an update outranks the creation. */
export function fullCopy(
  object: Dated,
  envelope: Envelope,
  rank?: number,
): { source: string; objectTime: Instant; rank: number } {
  return {
    source: FULL_SOURCE,
    objectTime: objectTimeOf(object, envelope),
    rank: rank ?? Number(envelope.action !== 'created'),
  };
}
