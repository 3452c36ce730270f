import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../platform/collections.js';
import { isJsonObject } from '../../../platform/json.js';

/** Null stands for absent. */
export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

/** Compares two parts of a document. Items with keys are matched by key, so one insertion is one difference. */
export function differencesOf(before: unknown, after: unknown, path = ''): Difference[] {
  if (isDeepStrictEqual(before, after)) return [];
  if (isJsonObject(before) && isJsonObject(after)) {
    const [left, right] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
    return compareParts(left, right, (name) => (path ? `${path}.${name}` : name));
  }
  if (Array.isArray(before) && Array.isArray(after)) return compareLists(before, after, path);
  return [{ path, before: before ?? null, after: after ?? null }];
}

function compareLists(before: unknown[], after: unknown[], path: string): Difference[] {
  const [left, right] = [byLabel(before), byLabel(after)];
  const differences = compareParts(left, right, (label) => `${path}[${label}]`);
  const oldOrder = [...left.keys()].filter((label) => right.has(label));
  const newOrder = [...right.keys()].filter((label) => left.has(label));
  if (isDeepStrictEqual(oldOrder, newOrder)) return differences;
  return [{ path: `${path} (order)`, before: oldOrder, after: newOrder }, ...differences];
}

function compareParts(
  left: Map<string, unknown>,
  right: Map<string, unknown>,
  pathOf: (name: string) => string,
): Difference[] {
  return unique([...right.keys(), ...left.keys()]).flatMap((name) =>
    differencesOf(left.get(name), right.get(name), pathOf(name)),
  );
}

function byLabel(items: unknown[]): Map<string, unknown> {
  const keyed = new Map(
    items.flatMap((item) => (isJsonObject(item) && typeof item.key === 'string' ? [[item.key, item]] : [])),
  );
  return keyed.size === items.length ? keyed : new Map(items.map((item, index) => [String(index), item]));
}
