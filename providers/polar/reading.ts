import { z } from 'zod';
import type { ProviderName } from '../../platform/ids.js';
import type { JsonObject } from '../../platform/json.js';
import { type DecimalText, sum } from '../../platform/money/decimal.js';
import { fromMinorUnits, type Money } from '../../platform/money/money.js';
import { parseInstant } from '../../platform/time/instant.js';
import type { Address } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { customerKeyIn, exactNumber, id, read, textOrNull, timestamp } from '../reading.js';
import { polarDigits } from './currencies.js';

/** What every part of one payload's translation needs to know. */
export interface Envelope {
  /** What follows the dot in the event's type. */
  action: string;
  /** In milliseconds with a fraction. 0 for payloads from before September 2025, which have none. */
  sentAt: number;
  customerKeyNames: readonly string[];
  /** The mirrored id for one of the provider's own. */
  idOf: (externalId: string) => string;
  provider: ProviderName;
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

export const time = timestamp.nullish();

/** Keeps the microseconds, since changes that follow each other often share a millisecond. */
export const preciseTime = z
  .string()
  .refine((text) => parseInstant(text) !== null, 'Invalid input: expected a timestamp')
  .transform((text) => (parseInstant(text) ?? 0) + Number(`0.${/\.\d{3}(\d{1,3})/.exec(text)?.[1] ?? 0}`))
  .nullish();

/** The fields that every object has. `modified_at` is null until its first change. */
export const entity = z.object({ id, created_at: preciseTime, modified_at: preciseTime });

export type Entity = z.infer<typeof entity>;

export function changedAt({ created_at, modified_at }: Entity): number {
  return modified_at ?? created_at ?? 0;
}

/** The id and version of a copy. One with no date of its own takes the envelope's. */
export function copyOf(
  object: Entity,
  source: string,
  { idOf, sentAt }: Envelope,
): { id: string; source: string; objectTime: number } {
  return { id: idOf(object.id), source, objectTime: changedAt(object) || sentAt };
}

/** Converts a value, and keeps the difference between a null and a field that the copy does not have. */
export function given<Value, Result>(
  value: Value | null | undefined,
  convert: (value: Value) => Result,
): Result | null | undefined {
  if (value === undefined) return undefined;
  return value === null ? null : convert(value);
}

export function createdAtOf({ created_at }: Entity): number | undefined {
  return created_at == null ? undefined : Math.floor(created_at);
}

export const minorUnits = exactNumber.nullish();

export function moneyOf(amount: DecimalText, currency: string, { provider }: Envelope): Money {
  return fromMinorUnits(amount, currency, polarDigits(provider, currency));
}

export function optionalMoney(
  amount: DecimalText | null | undefined,
  currency: string | null | undefined,
  envelope: Envelope,
): Money | null {
  return amount == null || currency == null ? null : moneyOf(amount, currency, envelope);
}

export function withTax(amount: DecimalText, tax: DecimalText | null | undefined): DecimalText {
  return sum([amount, tax ?? '0']).toFixed();
}

export const address = z
  .object({
    line1: textOrNull,
    line2: textOrNull,
    postal_code: textOrNull,
    city: textOrNull,
    state: textOrNull,
    country: textOrNull,
  })
  .transform(({ postal_code, country, ...rest }): Address => ({
    ...rest,
    postalCode: postal_code,
    country: country?.toUpperCase() ?? null,
  }))
  .nullish();

export const FEATURE_KEY_METADATA = ['feature', 'feature_key'];

export function featureKeyIn(metadata: unknown): string | null {
  return customerKeyIn(metadata, FEATURE_KEY_METADATA);
}
