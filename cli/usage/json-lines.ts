import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../platform/collections.js';
import { isJsonObject, type JsonObject, nestsDeeperThan, parseJson } from '../../platform/json.js';
import { parseInstant } from '../../platform/time/instant.js';
import { ATTRIBUTES, folded, type Header, put, readHeader } from './columns.js';
import { Convention } from './convention.js';
import { TimeReader } from './dates.js';
import { MAX_ROW_LENGTH, quoted, type Row, type Rows, streamText, type UsageFile } from './file.js';
import type { MeteredField } from './meters.js';
import { type DecimalMark, numberReadings } from './numbers.js';

/** Leaves room for the request around an event, within the server's default limit. */
const MAX_DEPTH = 60;

const NAME_FOR_A_TIME = /^(ts|when|datetime|(created|occurred)(at)?|event(time|date))$/;

export function jsonLinesRows(file: UsageFile, fields: readonly MeteredField[]): Rows {
  const reader = new LineReader(file, fields);
  return async function* () {
    let line = 0;
    for await (const text of linesOf(file)) {
      line++;
      if (text !== '') yield { line, read: () => reader.read(objectIn(text)) };
    }
  };
}

async function* linesOf(file: UsageFile): AsyncGenerator<string> {
  let rest = '';
  for await (const text of streamText(file)) {
    const lines = text.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    if (rest.length > MAX_ROW_LENGTH) throw new Error(`${file.path} must have one event on each line.`);
    for (const line of lines) yield line.trim();
  }
  yield rest.trim();
}

function objectIn(text: string): JsonObject {
  if (nestsDeeperThan(text, MAX_DEPTH)) throw new Error(`The event nests more than ${MAX_DEPTH} deep.`);
  let event: unknown;
  try {
    event = parseJson(text);
  } catch {
    // Reported below, like any other line that holds no event.
  }
  if (!isJsonObject(event))
    throw new Error('This is not a JSON object. Each line must hold one whole event.');
  return event;
}

/** Reads a line's fields as CSV's columns are read. */
class LineReader {
  private readonly times: TimeReader;
  private readonly mark: Convention<DecimalMark>;
  // Most lines of a file have the same fields.
  private readonly headers = new LRUCache<string, Header>({ max: 1000 });

  constructor(
    private readonly file: UsageFile,
    private readonly fields: readonly MeteredField[],
  ) {
    this.times = new TimeReader(file);
    this.mark = new Convention('--decimal-mark', file.decimalMark);
  }

  read({ data_base64, ...line }: JsonObject): ReturnType<Row['read']> {
    const entries = Object.entries(line).filter(([, value]) => value !== null);
    const header = this.headerOf(entries.map(([title]) => title));
    const attributes: JsonObject = { data_base64 };
    for (const [name, index] of header.attributes) {
      const value = entries[index]?.[1];
      attributes[name] = typeof value === 'number' && name !== 'data' ? String(value) : value;
    }
    if (typeof attributes.time === 'string') attributes.time = this.times.read(attributes.time);
    const { type = this.file.type, data: given } = attributes;
    if ((header.data.length === 0 && !this.mark.given) || !isJsonObject(given ?? {}))
      return { attributes, content: given };

    const data = Object.assign(Object.create(null), structuredClone(given)) as JsonObject;
    const loose = Object.create(null) as JsonObject;
    for (const { index, title, name, path, metered } of header.data) {
      const value = entries[index]?.[1];
      if (attributes.time === undefined && looksLikeTime(name, value))
        throw new Error(`The event has no \`time\`. If ${quoted(title)} says when it happened, rename that.`);
      const meteredPath = typeof type === 'string' ? metered.get(type)?.path : undefined;
      const taken = valueAt(given, meteredPath ?? path);
      // CloudEvents allows an extension with the name of a field of the data. It matters only if a meter reads it.
      if (taken === undefined || (meteredPath && !isDeepStrictEqual(taken, value)))
        put(data, meteredPath ?? path, value);
      loose[name] = value;
    }
    if (this.mark.given) this.readNumbers(data, type);
    return {
      attributes: { ...attributes, data },
      content: given ?? (header.data.length > 0 ? loose : given),
    };
  }

  /** JSON's own numbers have one meaning. Those that are written as text follow `--decimal-mark`. */
  private readNumbers(data: JsonObject, type: unknown): void {
    const counted = this.fields.filter(({ eventType, isNumber }) => isNumber && eventType === type);
    // Two meters may read one field.
    for (const path of new Map(counted.map(({ path }) => [JSON.stringify(path), path])).values()) {
      const [holder, name = ''] = [valueAt(data, path.slice(0, -1)), path.at(-1)];
      const text = valueAt(holder, [name]);
      if (typeof text === 'string')
        (holder as JsonObject)[name] = this.mark.choose(text, numberReadings(text)) ?? text;
    }
  }

  private headerOf(titles: readonly string[]): Header {
    return getOrCreate<string, Header>(this.headers, JSON.stringify(titles), () => {
      // Beside `id` itself, `_id` is data.
      const isOutranked = (title: string): boolean =>
        title !== folded(title) && ATTRIBUTES.includes(folded(title)) && titles.includes(folded(title));
      return readHeader(
        titles.map((title) => (isOutranked(title) ? `data.${title}` : title)),
        this.fields,
      );
    });
  }
}

function looksLikeTime(name: string, value: unknown): boolean {
  return NAME_FOR_A_TIME.test(name) || (typeof value === 'string' && parseInstant(value) !== null);
}

function valueAt(data: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (within, name) => (isJsonObject(within) && Object.hasOwn(within, name) ? within[name] : undefined),
    data,
  );
}
