import { z } from 'zod';
import { formatPath, isJsonObject, type JsonObject } from '../platform/json.js';
import { parseDecimal } from '../platform/money/decimal.js';
import { ABSENCE_SOURCE } from '../platform/runtime/fact.js';
import { MAX_KEY_LENGTH } from '../platform/text.js';
import { type Duration, parseDuration } from '../platform/time/duration.js';
import { type Instant, parseInstant } from '../platform/time/instant.js';
import type { AnyFact, Kind } from './facts/index.js';

/** A payload that can't be applied. Its message names the field at fault, and never quotes a value. */
export class PayloadError extends Error {}

/** Reads the fields that `schema` names and lets all others pass. */
export function read<Value>(schema: z.ZodType<Value>, payload: unknown): Value {
  const result = schema.safeParse(payload);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${formatPath(path) || 'payload'}: ${message}`);
  throw new PayloadError(faults.join('; '));
}

/** Leaves room for a provider's name in front of it. */
export const id = z
  .string()
  .min(1)
  .max(MAX_KEY_LENGTH - 16);

/** An id where `""` also means none. */
export const optionalId = z.preprocess((value) => (value === '' ? null : value), id.nullish());

export const text = z.string().nullish();
export const flag = z.boolean().nullish();
export const count = z.int32().nullish();
export const metadata = z.custom<JsonObject>(isJsonObject, 'Invalid input: expected object').nullish();
export const statusWord = z.string().max(64);
export const currency = z
  .string()
  .regex(/^[A-Za-z]{3}$/, 'Invalid input: expected a three-letter currency code');

/** A number with all its digits, as `DecimalText`. */
export const exactNumber = z.unknown().transform((value, context) => {
  const decimal = parseDecimal(value);
  if (!decimal) context.addIssue({ code: 'custom', message: 'Invalid input: expected number' });
  return decimal?.toFixed() ?? z.NEVER;
});

/** Maps a provider's statuses to ours. They are listed in order of life, which gives their rank. */
export function statusTable<Status extends string>(
  statuses: Record<string, Status>,
): (word: string) => { status: Status | 'UNKNOWN'; rank: number } {
  const known = new Map(
    Object.entries(statuses).map(([word, status], index) => [word, { status, rank: index + 1 }]),
  );
  return (word) => known.get(word) ?? { status: 'UNKNOWN', rank: 0 };
}

/** For embedded copies, where an empty field may only have been left out, and so must erase nothing. */
export function withoutBlanks<Data extends object>(data: Data): Partial<Data> {
  const isBlank = (value: unknown): boolean =>
    value == null || value === '' || (typeof value === 'object' && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(data).filter(([, value]) => !isBlank(value))) as Partial<Data>;
}

export function removeFields(object: unknown, names: readonly string[]): void {
  if (isJsonObject(object)) for (const name of names) delete object[name];
}

export function keepOnlyFields(object: unknown, names: readonly string[]): void {
  if (isJsonObject(object))
    removeFields(
      object,
      Object.keys(object).filter((name) => !names.includes(name)),
    );
}

/** Every object of the provider's own in a payload. What merchants put in metadata is passed over. */
export function* providerObjectsIn(value: unknown): Generator<JsonObject> {
  if (typeof value !== 'object' || value === null) return;
  if (isJsonObject(value)) yield value;
  for (const [name, child] of Object.entries(value))
    if (!name.endsWith('metadata')) yield* providerObjectsIn(child);
}

/** Each name in snake case and in camel case. */
export function spellingsOf(names: readonly string[]): string[] {
  return names.flatMap((name) => [
    name,
    name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
    name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  ]);
}

/** The first customer key in `metadata`, by any spelling of these names. */
export function customerKeyIn(metadata: unknown, names: readonly string[]): string | null {
  if (!isJsonObject(metadata)) return null;
  const keys = spellingsOf(names)
    .map((name) => metadata[name])
    .map((value) => (typeof value === 'number' ? String(value) : value));
  const isKey = (key: unknown): key is string =>
    typeof key === 'string' && key.trim() !== '' && key.length <= MAX_KEY_LENGTH;
  return keys.find(isKey) ?? null;
}

/** An RFC 3339 timestamp, cut to milliseconds. */
export const timestamp = z.string().transform((value, context) => {
  const instant = parseInstant(value);
  if (instant === null) context.addIssue({ code: 'custom', message: 'Invalid input: expected a timestamp' });
  return instant ?? z.NEVER;
});

const UNITS = new Map(Object.entries({ day: 'D', week: 'W', month: 'M', year: 'Y' }));

/** Such as `P3M` for three of `month`. Null for a unit that is not known. */
export function cadenceOf(
  times: number | null | undefined,
  unit: string | null | undefined,
): Duration | null {
  const letter = UNITS.get(unit?.toLowerCase() ?? '');
  return letter && times !== 0 ? parseDuration(`P${times ?? 1}${letter}`) : null;
}

/** Text where a missing field is a null. */
export const textOrNull = text.transform((value) => value ?? null);

/** Table entries for the event types `<name>.<action>`. The actions are separated by spaces. */
export function family<Value>(name: string, actions: string, value: Value): [string, Value][] {
  return actions.split(' ').map((action) => [`${name}.${action}`, value]);
}

/** Says that an object is gone as of `at`, and keeps all that other copies say of it, such as its owner. */
export function absence(kind: Kind, objectId: string, at: Instant): AnyFact {
  const rank = Number.MAX_SAFE_INTEGER;
  return {
    kind,
    id: objectId,
    source: ABSENCE_SOURCE,
    objectTime: at,
    rank,
    deletion: 'dated',
    data: {},
  } as AnyFact;
}
