import { isSafeNumber } from 'lossless-json';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A number with an exponent or over 15 digits, which a double may not hold. It also matches in strings. */
const RISKY_NUMBER = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+[eE])/;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

/** Parses JSON. A number that a double would round arrives as a string with all its digits. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!RISKY_NUMBER.test(text)) return value;
  // lossless-json's own parser is slower, and takes a `__proto__` key for the prototype.
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) =>
      token.startsWith('"') || isSafeNumber(token) ? token : `"${token}"`,
    ),
  );
}

/** Checks the text, not the parsed value, so that hostile nesting never reaches a recursive parser. */
export function nestsDeeperThan(text: string, limit: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (inString) {
      if (character === '\\') index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === '{' || character === '[') {
      if (++depth > limit) return true;
    } else if (character === '}' || character === ']') depth--;
  }
  return false;
}

/** Writes a path as people read it: `items[0].plan.id`. */
export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((part, index) => (typeof part === 'number' ? `[${part}]` : `${index ? '.' : ''}${String(part)}`))
    .join('');
}

/** The value as it would come back from storage, with no undefined fields, so that the two compare equal. */
export function asStored<Value extends object>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}
