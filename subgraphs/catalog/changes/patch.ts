import type { JsonObject } from '../../../platform/json.js';

/** An update's fields over a part of the document. A field that is left out is kept, and null clears it. */
export function patched(written: JsonObject, update: object): JsonObject {
  return {
    ...written,
    ...Object.fromEntries(Object.entries(update).filter(([, value]) => value !== undefined)),
  };
}
