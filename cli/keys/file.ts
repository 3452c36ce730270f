import { CsvError, type Info, parse } from 'csv-parse/sync';
import { formatInstant, parseInstant } from '../../platform/time/instant.js';

const FIELDS = ['secret', 'sha256', 'consumerName', 'customerKey', 'description', 'expiresAt'] as const;

type KeyField = (typeof FIELDS)[number];

export interface KeyLine {
  line: number;
  key: Partial<Record<KeyField, string>>;
}

export interface LineProblem {
  line: number;
  message: string;
}

/** Column names, in lower case and without punctuation. */
const FIELD_BY_COLUMN = new Map<string, KeyField>([
  ...FIELDS.map((field) => [field.toLowerCase(), field] as const),
  ['key', 'secret'],
  ['apikey', 'secret'],
  ['consumer', 'consumerName'],
  ['customer', 'customerKey'],
  ['expireson', 'expiresAt'],
]);

/** Reads a CSV file of keys. No message quotes the file, since any cell could hold a key. */
export function readKeyLines(text: string): { lines: KeyLine[]; problems: LineProblem[] } {
  const [header, ...records] = recordsOf(text);
  const fields = fieldsOf(header?.record ?? [], header?.info.lines ?? 1);
  const problems: LineProblem[] = [];
  const lines = records.map(({ record, info: { lines: line } }): KeyLine => {
    const key: KeyLine['key'] = {};
    for (const [index, cell] of record.entries()) {
      const field = fields[index];
      if (cell === '') continue;
      if (field) key[field] = cell;
      else problems.push({ line, message: `Cell ${index + 1} has no column name above it.` });
    }
    if (key.expiresAt === undefined) return { line, key };
    const expiresAt = parseInstant(key.expiresAt);
    if (expiresAt === null)
      problems.push({
        line,
        message: 'Write the expiry with a time and an offset, such as 2027-01-31T00:00:00Z.',
      });
    return { line, key: { ...key, expiresAt: formatInstant(expiresAt ?? 0) } };
  });
  return { lines, problems };
}

function recordsOf(text: string): { record: string[]; info: Info }[] {
  // Excel may name the delimiter on a line of its own. The line stays, empty, so that the others keep their numbers.
  const table = text.replace(/^sep=.(?=[\r\n])/, '');
  try {
    return parse(table, {
      delimiter: /[,;\t|]/.exec(table)?.[0] ?? ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      info: true,
      trim: true,
      relax_column_count: true,
      skip_records_with_empty_values: true,
    }) as unknown as { record: string[]; info: Info }[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // eslint-disable-next-line preserve-caught-error -- the cause quotes the line
    throw new Error(
      `line ${String(error.lines)}: A quotation mark is out of place. Quote the whole cell, and double any inside it.`,
    );
  }
}

function fieldsOf(columns: readonly string[], line: number): (KeyField | undefined)[] {
  const fields = columns.map((column) => FIELD_BY_COLUMN.get(column.toLowerCase().replace(/[\s_-]/g, '')));
  const known = 'key or sha256, consumer, customerKey, description and expiresAt';
  if (!fields.includes('secret') && !fields.includes('sha256'))
    throw new Error(`line ${line}: The first line must name the columns: ${known}.`);
  // Skipping a misspelt `expiresAt` would make keys that never expire.
  const odd = fields.findIndex((field, index) =>
    field ? fields.indexOf(field) !== index : columns[index] !== '',
  );
  if (odd >= 0)
    throw new Error(`line ${line}: Column ${odd + 1} is unknown or repeated. The columns are ${known}.`);
  return fields;
}
