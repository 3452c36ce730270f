import { isDeepStrictEqual } from 'node:util';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { AnyFact } from '../facts/index.js';
import { lookupKeysOf } from '../facts/lookup-keys.js';
import { PayloadError } from '../reading.js';
import { type Envelope, objectIn, type Translator } from './reading.js';

/**
 * Adds to each fact the values that its event replaced, which order the events of one second. They are
 * found by translating the object as it was, so every field is covered in whichever shape it comes.
 */
export function translateWithPrevious(
  translate: Translator,
  payload: JsonObject,
  envelope: Envelope,
): AnyFact[] {
  const facts = translate(payload, envelope);
  const replaced = isJsonObject(payload.data) ? payload.data.previous_attributes : null;
  if (!isJsonObject(replaced)) return facts;

  let earlier: AnyFact[];
  try {
    earlier = translate({ data: { object: overlay(objectIn(payload), replaced) } }, envelope);
  } catch (error) {
    if (error instanceof PayloadError) return facts;
    throw error;
  }
  const dated = facts.map((fact) => {
    const twin = earlier.find(
      ({ kind, id, source }) => kind === fact.kind && id === fact.id && source === fact.source,
    );
    const present: JsonObject = fact.data;
    const changed = Object.entries(twin?.data ?? {}).filter(
      ([name, value]) => !isDeepStrictEqual(value, present[name]),
    );
    return changed.length > 0 ? { ...fact, previous: Object.fromEntries(changed) } : fact;
  });
  // The event that takes a lookup key away may be the only one to tell of it.
  return [...dated, ...earlier.filter(({ kind, data }) => kind === 'price' && lookupKeysOf(data).length > 0)];
}

/** Of a nested object Stripe lists only the keys that changed. It lists an array whole. */
function overlay(present: unknown, replaced: unknown): unknown {
  if (!isJsonObject(present) || !isJsonObject(replaced)) return replaced;
  const changed = Object.entries(replaced).map(([name, value]) => [name, overlay(present[name], value)]);
  return { ...present, ...Object.fromEntries(changed) };
}
