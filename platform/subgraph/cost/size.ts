/** Reading or writing this much JSON is a unit of work. */
export const CHARACTERS_PER_UNIT = 8;

/** About the length of a value's JSON. It stops counting once past `most`. */
export function sizeOf(value: unknown, most: number = Infinity): number {
  if (typeof value === 'string') return value.length + 3;
  if (typeof value !== 'object' || value === null) return 6;
  let size = 2;
  if (Array.isArray(value)) {
    for (const item of value) if ((size += sizeOf(item, most - size)) > most) break;
    return size;
  }
  for (const name in value) {
    size += name.length + 3 + sizeOf((value as Record<string, unknown>)[name], most - size);
    if (size > most) break;
  }
  return size;
}
