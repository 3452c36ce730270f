import { createHash } from 'node:crypto';
import { compare, getOrCreate } from '../../platform/collections.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { sha256 } from '../../platform/text.js';
import { streamText, type UsageFile } from './file.js';

export async function digestOf(file: UsageFile): Promise<string> {
  const hash = createHash('sha256');
  for await (const text of streamText(file)) hash.update(text);
  return hash.digest('hex');
}

/**
 * Makes up ids for one pass over a file. An id comes from what the row says and how many rows said the same
 * before it, so it survives sorting the file or adding rows, and equal rows each count.
 */
export class IdMaker {
  // Split by prefix, since one map can't hold the rows of the largest files.
  private readonly occurrences = new Map<string, Map<number, number>>();

  constructor(private readonly fileDigest: string) {}

  idOf({ type, subject, time, consumer, subscription }: JsonObject, content: unknown): string {
    // With no time, the same row in next month's file is other usage.
    const identity = [type, subject, time ?? this.fileDigest, consumer, subscription, content];
    const hash = sha256(JSON.stringify(identity, withSortedKeys));
    const counts = getOrCreate(this.occurrences, hash.slice(0, 2), () => new Map());
    const key = parseInt(hash.slice(2, 15), 16);
    const occurrence = (counts.get(key) ?? 0) + 1;
    counts.set(key, occurrence);
    return `${hash.slice(0, 32)}-${occurrence}`;
  }
}

function withSortedKeys(_name: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => compare(left, right)));
}
