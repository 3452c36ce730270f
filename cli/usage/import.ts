import { stat } from 'node:fs/promises';
import { messageOf } from '../../platform/errors.js';
import type { JsonObject } from '../../platform/json.js';
import { complaintsAbout } from '../../subgraphs/billing/usage/events/cloud-events.js';
import type { Graph } from '../connect.js';
import { csvRows } from './csv.js';
import { headOf, type Row, type Rows, type UsageFile } from './file.js';
import { digestOf, IdMaker } from './ids.js';
import { jsonLinesRows } from './json-lines.js';
import { fieldsOf, listMeters, type Meter } from './meters.js';
import { ImportUsageDocument } from './operations.generated.js';

interface Receipt {
  accepted: number;
  duplicates: number;
  unreadable: number;
}

export interface ImportResult extends Receipt {
  events: number;
  /** How many have no time, and so get that of the import. */
  undated: number;
  /** Some of the file's types that no meter counts, which may be misspelled. */
  unmeteredTypes: string[];
}

export interface ImportOptions {
  dryRun?: boolean;
  onProgress?: (sent: number, total: number) => void;
}

interface Outgoing {
  line: number;
  event: JsonObject;
}

const PROBLEMS_SHOWN = 10;
// Within the server's default limits on a request.
const EVENTS_PER_BATCH = 1000;
const BYTES_PER_BATCH = 1_000_000;

/** Checks the whole file before it sends anything, so that a mistake never leaves half of it imported. */
export async function importUsage(
  graph: Graph,
  file: UsageFile,
  { dryRun, onProgress }: ImportOptions = {},
): Promise<ImportResult> {
  const meters = await listMeters(graph);
  const rows = await rowsOf(file, meters);
  const result = { ...(await check(file, rows, meters)), accepted: 0, duplicates: 0, unreadable: 0 };
  if (dryRun) return result;

  onProgress?.(0, result.events);
  for await (const batch of batchesOf(file, rows)) {
    const { accepted, duplicates, unreadable } = await send(graph, file, batch).catch((error: unknown) => {
      const advice = `${result.accepted} events were imported before that. It is safe to run the command again.`;
      throw new Error(`${messageOf(error)}\n${advice}`, { cause: error });
    });
    result.accepted += accepted;
    result.duplicates += duplicates;
    result.unreadable += unreadable;
    onProgress?.(result.accepted + result.duplicates, result.events);
  }
  return result;
}

async function rowsOf(file: UsageFile, meters: Meter[]): Promise<Rows> {
  const found = await stat(file.path).catch((error: unknown) => {
    throw new Error(`${file.path} can't be read: ${messageOf(error)}`, { cause: error });
  });
  if (!found.isFile()) throw new Error(`${file.path} must be a file, since it is read more than once.`);
  if (/\.(xlsx?|ods|numbers)$/i.test(file.path))
    throw new Error(`${file.path} is a workbook. Save it as CSV.`);
  const head = (await headOf(file)).trimStart();
  const fields = meters.flatMap(fieldsOf);
  return head === '' || head.startsWith('{') ? jsonLinesRows(file, fields) : csvRows(file, fields);
}

function readRow(file: UsageFile, row: Row): { event: JsonObject; content: unknown } {
  const { attributes, content } = row.read();
  const event = {
    ...attributes,
    source: attributes.source ?? file.source,
    type: attributes.type ?? file.type,
  };
  if (event.type === undefined) throw new Error('The event has no `type`. Give one, or add --type.');
  return { event, content };
}

async function check(
  file: UsageFile,
  rows: Rows,
  meters: Meter[],
): Promise<Omit<ImportResult, keyof Receipt>> {
  const metered = new Set<unknown>(meters.map(({ eventType }) => eventType));
  const unmetered = new Set<string>();
  const problems: string[] = [];
  let count = 0;
  let undated = 0;
  for await (const row of rows()) {
    count++;
    try {
      const { event } = readRow(file, row);
      const complaints = complaintsAbout({ ...event, id: event.id ?? 'to be made up' });
      if (complaints.length > 0) throw new Error(complaints.join(' '));
      if (bytesOf(event) > BYTES_PER_BATCH) throw new Error(`The event has over ${BYTES_PER_BATCH} bytes.`);
      if (event.time === undefined) undated++;
      if (!metered.has(event.type) && unmetered.size < PROBLEMS_SHOWN) unmetered.add(String(event.type));
    } catch (error) {
      if (problems.push(`${file.path}, line ${row.line}: ${messageOf(error)}`) === PROBLEMS_SHOWN) break;
    }
  }
  if (problems.length > 0) throw new Error([...problems, 'Nothing was imported.'].join('\n'));
  return { events: count, undated, unmeteredTypes: [...unmetered] };
}

async function* batchesOf(file: UsageFile, rows: Rows): AsyncGenerator<Outgoing[]> {
  const ids = new IdMaker(await digestOf(file));
  let batch: Outgoing[] = [];
  let batchBytes = 0;
  for await (const row of rows()) {
    const { event, content } = readRow(file, row);
    event.id ??= ids.idOf(event, content);
    const bytes = bytesOf(event);
    if (batch.length === EVENTS_PER_BATCH || batchBytes + bytes > BYTES_PER_BATCH) {
      yield batch;
      [batch, batchBytes] = [[], 0];
    }
    batch.push({ line: row.line, event });
    batchBytes += bytes;
  }
  if (batch.length > 0) yield batch;
}

function bytesOf(event: JsonObject): number {
  return Buffer.byteLength(JSON.stringify(event));
}

async function send(graph: Graph, file: UsageFile, batch: Outgoing[]): Promise<Receipt> {
  const { usageIngest } = await graph(ImportUsageDocument, { events: batch.map(({ event }) => event) });
  const { accepted, duplicates, unreadable, userErrors } = usageIngest;
  const problems = userErrors.slice(0, PROBLEMS_SHOWN).map(({ field, message }) => {
    const line = batch[Number(field?.[1])]?.line;
    return `${file.path}, line ${line}: ${message.replace(/^Event \d+: /, '')}`;
  });
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return { accepted: accepted ?? 0, duplicates: duplicates ?? 0, unreadable: unreadable ?? 0 };
}
