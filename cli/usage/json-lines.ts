import { isJsonObject, nestsDeeperThan, parseJson } from '../../platform/json.js';
import { TimeReader } from './dates.js';
import { MAX_ROW_LENGTH, type Row, type Rows, streamText, type UsageFile } from './file.js';

/** Leaves room for the request around an event, within the server's default limit. */
const MAX_DEPTH = 60;

export function jsonLinesRows(file: UsageFile): Rows {
  const times = new TimeReader(file);
  return async function* () {
    let line = 0;
    for await (const text of linesOf(file)) {
      line++;
      if (text !== '') yield { line, read: () => readLine(text, times) };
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

function readLine(text: string, times: TimeReader): ReturnType<Row['read']> {
  if (nestsDeeperThan(text, MAX_DEPTH)) throw new Error(`The event nests more than ${MAX_DEPTH} deep.`);
  let event: unknown;
  try {
    event = parseJson(text);
  } catch {
    // Reported below, like any other line that holds no event.
  }
  if (!isJsonObject(event))
    throw new Error('This is not a JSON object. Each line must hold one whole event.');
  const [id, subject, time] = [event.id, event.subject, event.time].map((value) =>
    typeof value === 'number' ? String(value) : value,
  );
  return {
    attributes: { ...event, id, subject, time: typeof time === 'string' ? times.read(time) : time },
    content: event.data,
  };
}
