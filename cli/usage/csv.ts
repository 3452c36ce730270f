import { pipeline, Readable } from 'node:stream';
import { CsvError, type Info, parse } from 'csv-parse';
import { messageOf } from '../../platform/errors.js';
import { type Header, folded, readHeader } from './columns.js';
import { CsvReader } from './csv-reader.js';
import { headOf, MAX_ROW_LENGTH, type Rows, streamText, type UsageFile } from './file.js';
import type { MeteredField } from './meters.js';

const DELIMITERS = [',', ';', '\t', '|'];

interface Layout {
  delimiter: string;
  headerLine: number;
}

interface CsvRecord {
  line: number;
  cells: string[];
}

/** Reads the file once to learn how each column is written, before any row is read. */
export async function csvRows(file: UsageFile, fields: readonly MeteredField[]): Promise<Rows> {
  const layout = await layoutOf(file);
  let titles: string[] = [];
  for await (const { cells } of recordsOf(file, layout)) {
    titles = cells;
    break;
  }
  let header: Header;
  try {
    header = readHeader(titles, fields);
    if (!header.attributes.has('time'))
      throw new Error('The header has no `time` column. Name the one that says when.');
  } catch (error) {
    throw new Error(`${file.path}, line ${layout.headerLine}: ${messageOf(error)}`, { cause: error });
  }
  // Files that were joined together repeat the header.
  const isData = ({ cells }: CsvRecord): boolean =>
    titles.some((title, index) => title !== (cells[index] ?? ''));

  const reader = new CsvReader(file, header);
  for await (const record of recordsOf(file, layout)) if (isData(record)) reader.observe(record.cells);
  return async function* () {
    for await (const record of recordsOf(file, layout))
      if (isData(record)) yield { line: record.line, read: () => reader.read(record.cells) };
  };
}

/** The header is the first line with a `subject` column. Titles and notes may come before it. */
async function layoutOf(file: UsageFile): Promise<Layout> {
  for (const [index, line] of (await headOf(file)).split('\n').entries()) {
    const delimiter = DELIMITERS.find((candidate) => {
      const names = line.split(candidate).map(folded);
      return names.length > 1 && names.includes('subject');
    });
    if (delimiter) return { delimiter, headerLine: index + 1 };
  }
  throw new Error(
    `${file.path} has no header with a \`subject\` column. It must be CSV with one, or JSON Lines with an event on each line.`,
  );
}

async function* recordsOf(file: UsageFile, { delimiter, headerLine }: Layout): AsyncGenerator<CsvRecord> {
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    from_line: headerLine,
    info: true,
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_ROW_LENGTH,
  });
  // An error on the way destroys the parser, and so reaches the loop.
  pipeline(Readable.from(streamText(file)), parser, () => undefined);
  let line = headerLine;
  try {
    for await (const { record, info } of parser as AsyncIterable<{ record: string[]; info: Info }>) {
      // `="007"` is how a spreadsheet is made to keep text as it is.
      const cells = record.map((cell) => cell.trim().replace(/^="(.*)"$/, '$1'));
      if (cells.some(Boolean)) yield { line, cells };
      line = info.lines + 1;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Error(`${file.path} is not valid CSV. ${error.message}`, { cause: error });
  }
}
