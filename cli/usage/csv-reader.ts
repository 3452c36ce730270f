import { messageOf } from '../../platform/errors.js';
import { isJsonObject, type JsonObject, parseJson } from '../../platform/json.js';
import { parseDecimal } from '../../platform/money/decimal.js';
import { type DataColumn, type Header, put } from './columns.js';
import { Convention } from './convention.js';
import { TimeReader } from './dates.js';
import { quoted, type Row, type UsageFile } from './file.js';
import { type DecimalMark, isShortened, numberReadings } from './numbers.js';

interface SurveyedColumn extends DataColumn {
  mark: Convention<DecimalMark>;
  hasOnlyNumbers: boolean;
}

/** Turns the rows of a CSV file into events. It must `observe` them all before it reads one. */
export class CsvReader {
  private readonly times: TimeReader;
  private readonly columns: SurveyedColumn[];

  constructor(
    private readonly file: UsageFile,
    private readonly header: Header,
  ) {
    this.times = new TimeReader(file);
    this.columns = header.data.map((column) => ({
      ...column,
      mark: new Convention('--decimal-mark', file.decimalMark),
      hasOnlyNumbers: true,
    }));
  }

  observe(cells: readonly string[]): void {
    this.times.observe(cells[this.header.attributes.get('time') ?? -1] ?? '');
    for (const column of this.columns) {
      const cell = cells[column.index];
      if (!cell) continue;
      const readings = numberReadings(cell);
      column.mark.observe(readings);
      column.hasOnlyNumbers &&= Object.keys(readings).length > 0;
    }
  }

  read(cells: readonly string[]): ReturnType<Row['read']> {
    const extra = cells.slice(this.header.width).find(Boolean);
    if (extra !== undefined)
      throw new Error(
        `${quoted(extra)} is in no column. Put quotes around a value that holds the delimiter.`,
      );

    const attributes: JsonObject = {};
    for (const [name, index] of this.header.attributes)
      attributes[name] = inColumn(name, () => this.readAttribute(name, cells[index] ?? ''));

    const type = typeof attributes.type === 'string' ? attributes.type : this.file.type;
    const data = Object.assign(Object.create(null), attributes.data) as JsonObject;
    const content = Object.assign(Object.create(null), attributes.data) as JsonObject;
    for (const column of this.columns) {
      const cell = cells[column.index];
      if (!cell) continue;
      const metered = column.metered.get(type ?? '');
      const isNumber = metered?.isNumber ?? column.hasOnlyNumbers;
      inColumn(column.title, () =>
        put(data, metered?.path ?? column.path, isNumber ? readNumber(column, cell) : cell),
      );
      content[column.name] = plainest(cell);
    }
    return { attributes: { ...attributes, data }, content };
  }

  private readAttribute(name: string, cell: string): unknown {
    if (name === 'time') return this.times.read(cell);
    if (cell === '') return undefined;
    // A spreadsheet saves 1.0 as 1.
    if (name === 'specversion') return /^1([.,]0+)?$/.test(cell) ? '1.0' : cell;
    if (name !== 'data') return withAllDigits(cell);
    try {
      const data = parseJson(cell);
      if (isJsonObject(data)) return data;
    } catch {
      // Reported below, like any other cell that holds no object.
    }
    throw new Error(`${quoted(cell)} is not a JSON object.`);
  }
}

function inColumn<Value>(title: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new Error(`In the column ${title}, ${messageOf(error)}`, { cause: error });
  }
}

/** Numbers travel as text, which meters read with every digit. */
function readNumber({ mark }: SurveyedColumn, cell: string): string {
  const number = mark.choose(withAllDigits(cell), numberReadings(cell));
  if (number === null)
    throw new Error(`${quoted(cell)} is not a number. Write it with no unit, like 1234.5.`);
  return number;
}

function withAllDigits(cell: string): string {
  if (isShortened(cell))
    throw new Error(
      `${quoted(cell)} has lost digits in a spreadsheet. Format the column as text and fill it again.`,
    );
  return cell;
}

/** The same for `1,5` and `1.50`, so that a row keeps its made-up id when the file is saved again. */
function plainest(cell: string): string {
  const [reading, other] = new Set(Object.values(numberReadings(cell)));
  return (other === undefined ? parseDecimal(reading)?.toFixed() : undefined) ?? cell;
}
