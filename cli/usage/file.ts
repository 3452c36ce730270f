import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { detectEncoding } from '../../platform/text.js';
import type { JsonObject } from '../../platform/json.js';
import type { DateOrder } from './dates.js';
import type { DecimalMark } from './numbers.js';

/** A file to import, and what the command line says about it. */
export interface UsageFile {
  path: string;
  source: string;
  type?: string;
  encoding?: string;
  timeZone?: string;
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
}

export interface Row {
  line: number;
  /**
   * Throws if the row is unclear. `content` stands for the event's data in a made-up id, so it must not
   * depend on the catalog, which may change between two runs.
   */
  read(): { attributes: JsonObject; content: unknown };
}

/** Each call reads the file again from its start. */
export type Rows = () => AsyncIterable<Row>;

/** Longer than any row that fits in a request. */
export const MAX_ROW_LENGTH = 10_000_000;

/** The file's text in pieces, with no byte-order mark and `\n` for every kind of line end. */
export async function* streamText({ path, encoding }: UsageFile): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let line = 1;
  let endedInReturn = false;
  const decode = (bytes: Buffer, stream: boolean): string => {
    decoder ??= new TextDecoder(encoding ?? detectEncoding(bytes), { fatal: true });
    try {
      return decoder.decode(bytes, { stream });
    } catch {
      // The piece may begin in the middle of a character.
      const readable = new TextDecoder(decoder.encoding).decode(bytes).replace(/^\uFFFD+/, '');
      const within = readable.slice(0, readable.indexOf('\uFFFD')).split(/\r\n?|\n/).length - 1;
      throw new Error(
        `${path}, line ${line + within}: this is not ${decoder.encoding.toUpperCase()} text. Save the file as UTF-8, or name its code page, as in --encoding windows-1252.`,
      );
    }
  };
  for await (const bytes of createReadStream(path)) {
    const decoded = decode(bytes as Buffer, true);
    const text = (endedInReturn ? decoded.replace(/^\n/, '') : decoded).replace(/\r\n?/g, '\n');
    endedInReturn = decoded.endsWith('\r');
    line += text.split('\n').length - 1;
    yield text;
  }
  yield decode(Buffer.alloc(0), false);
}

/** Enough of the file to tell its format and find its header. */
export async function headOf(file: UsageFile): Promise<string> {
  for await (const text of streamText(file)) return text;
  return '';
}

/** A value as a message shows it. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
