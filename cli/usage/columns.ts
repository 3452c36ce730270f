import { isJsonObject, type JsonObject } from '../../platform/json.js';
import { quoted } from './file.js';
import type { MeteredField } from './meters.js';

export interface DataColumn {
  index: number;
  title: string;
  /** The title without case and punctuation. */
  name: string;
  /** Where its cells go when no meter reads them. */
  path: string[];
  /** By event type. */
  metered: Map<string, { path: string[]; isNumber: boolean }>;
}

export interface Header {
  /** The index of each CloudEvents attribute that has a column. */
  attributes: Map<string, number>;
  data: DataColumn[];
  width: number;
}

export const ATTRIBUTES =
  'specversion id source type subject time consumer subscription datacontenttype data'.split(' ');
const OTHER_NAMES_FOR_TIME = ['timestamp', 'date'];

/** People retype headers: `Input Tokens` is the column for `$.input_tokens`. */
export function folded(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Says where the values under each title go: the columns of a CSV file, or the fields of a JSON line. */
export function readHeader(titles: readonly string[], fields: readonly MeteredField[]): Header {
  const names = titles.map(folded);
  const timeName = ['time', ...OTHER_NAMES_FOR_TIME].find((name) => names.includes(name));
  const header: Header = { attributes: new Map(), data: [], width: names.findLastIndex(Boolean) + 1 };
  for (const [index, title] of titles.entries()) {
    const name = folded(title);
    if (name === '') continue;
    if (name === timeName || ATTRIBUTES.includes(name)) {
      if (names.indexOf(name) !== index) throw twice(title);
      header.attributes.set(name === timeName ? 'time' : name, index);
      continue;
    }
    const column = dataColumn(index, title, fields);
    if (header.data.some((other) => other.name === column.name)) throw twice(title);
    header.data.push(column);
  }
  return header;
}

function twice(title: string): Error {
  return new Error(`Two columns or fields are named ${quoted(title)}. Rename or remove one.`);
}

function dataColumn(index: number, title: string, fields: readonly MeteredField[]): DataColumn {
  const own = title.replace(/^data\./i, '');
  const name = folded(own);
  const metered: DataColumn['metered'] = new Map();
  for (const { eventType, path, isNumber } of fields) {
    if (folded(path.join('')) === name && !metered.get(eventType)?.isNumber)
      metered.set(eventType, { path, isNumber });
  }
  return { index, title, name, path: /^[\w-]+(\.[\w-]+)+$/.test(own) ? own.split('.') : [own], metered };
}

export function put(data: JsonObject, [name = '', ...rest]: readonly string[], value: unknown): void {
  const taken = Object.hasOwn(data, name) ? data[name] : undefined;
  if (taken !== undefined && (rest.length === 0 || !isJsonObject(taken)))
    throw new Error(`${quoted(name)} has a value from another column too. Rename one of them.`);
  if (rest.length === 0) data[name] = value;
  else put((data[name] = Object.assign(Object.create(null), taken) as JsonObject), rest, value);
}
