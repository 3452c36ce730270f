import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { remoteGraph } from '../../cli/connect.js';
import { importUsage } from '../../cli/usage/import.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startSharedServer } from '../support/server.js';
import { meter, meteredFor } from './support.js';

const AT = '2026-02-03T09:30:00.000Z';

let server;
let imports = 0;

function fileWith(content) {
  const path = join(scratchFolder(), 'usage.txt');
  writeFileSync(path, content);
  return path;
}

const run = (content, options = {}) =>
  importUsage(remoteGraph(server.url, ADMIN_KEY), { path: fileWith(content), source: 'import', ...options });

/** The events that a file gives, in its order. */
async function eventsIn(content, options = {}) {
  const source = `file-${++imports}`;
  await run(content, { ...options, source });
  const { usageEvents } = await server.query(
    `{ usageEvents(source: "${source}") { nodes { subject time data } } }`,
  );
  return usageEvents.nodes.reverse();
}

const table = (...rows) =>
  ['subject;type;time;tokens', ...rows.map((row) => `acme;completion;${row}`)].join('\n');

beforeAll(async () => {
  server = await startSharedServer();
  await meter(server);
});

afterAll(() => server.stop());

const PLAIN = `subject,type,time,tokens,model\nZoë,completion,${AT},1234.5,007\n`;

test.each([
  ['plainly', PLAIN],
  ['with a byte-order mark and CRLF', `\uFEFF${PLAIN.replaceAll('\n', '\r\n')}`],
  ['as UTF-16 with tabs', Buffer.from(`\uFEFF${PLAIN.replaceAll(',', '\t')}`, 'utf16le')],
  ['in a named code page', Buffer.from(PLAIN, 'latin1'), { encoding: 'windows-1252' }],
  [
    'in Germany, under a title',
    `sep=;\nUsage for February\n\nSubject; Timestamp ;TOKENS;Model;\n;;;;\nZoë;03.02.2026 10:30;1.234,5;="007";\n`,
    { type: 'completion', dateOrder: 'dmy', timeZone: 'Europe/Berlin' },
  ],
  [
    'in the United States',
    'subject,type,time,data.tokens,model\r"Zoë",completion,"Feb 3, 2026 4:30 AM","1,234.5",007',
    { timeZone: 'America/New_York' },
  ],
  [
    'with the data as JSON',
    'subject,type,time,data\nZoë,completion,1770111000,"{""tokens"":""1234.5"",""model"":""007""}"',
  ],
  [
    'as JSON Lines',
    `\uFEFF\r\n{"subject":"Zoë","type":"completion","time":"${AT}","data":{"tokens":"1234.5","model":"007"}}\r\n`,
  ],
  [
    'as JSON Lines with a timestamp',
    `{"subject":"Zoë","type":"completion","timestamp":"${AT}","data":{"tokens":"1234.5","model":"007"}}`,
  ],
  [
    "as JSON Lines with CSV's titles",
    `{"Subject":"Zoë","time":null,"Date":1770111000000,"TOKENS":"1234.5","data.model":"007"}`,
    { type: 'completion' },
  ],
])('a file saved %s gives the same event', async (_name, content, options) => {
  expect(await eventsIn(content, options)).toEqual([
    { subject: 'Zoë', time: AT, data: { tokens: '1234.5', model: '007' } },
  ]);
});

test('values that can be read in one way only settle the rest of their column', async () => {
  const events = await eventsIn(table('03/02/2026 9:30;1,234', '13/02/2026;0,5'), { timeZone: 'UTC' });

  expect(events).toMatchObject([
    { time: AT, data: { tokens: '1.234' } },
    { time: '2026-02-13T00:00:00.000Z', data: { tokens: '0.5' } },
  ]);
});

test.each([
  [`${AT};1,234`, '"1,234" is ambiguous. Add --decimal-mark point if it means 1234, or --decimal-mark comma'],
  [`${AT};1.234`, '"1.234" is ambiguous'],
  [`${AT};1,5`, '"1,5" does not fit --decimal-mark point', { decimalMark: 'point' }],
  [`${AT};12 GB`, '"12 GB" is not a number'],
  [`${AT};1.23457E+12`, '"1.23457E+12" has lost digits'],
  [`${AT};1;5`, '"5" is in no column'],
  ['01/02/2026 10:00Z;1', 'Add --date-order dmy if it means 2026-02-01, or --date-order mdy'],
  ['13/02/26 10:00Z;1', '"13/02/26 10:00Z" has a two-digit year'],
  ['2026-02-03 10:00;1', '"2026-02-03 10:00" has no time zone. Add --time-zone'],
  ['2025-10-26 02:30;1', 'came twice or never in Europe/Berlin', { timeZone: 'Europe/Berlin' }],
  ['2026030209;1', '"2026030209" would be 2034-03-15 as a Unix time'],
  ['0203202609;1', '"0203202609" is not a date and time'],
  ['46056.4;1', '"46056.4" is not a date and time'],
  [`${AT};\xE9`, 'this is not UTF-8 text'],
])('the row %s stops the import, naming its line and the fix', async (row, reason, options) => {
  const error = await run(Buffer.from(table(`${AT};1`, row), 'latin1'), options).catch((thrown) => thrown);

  expect(error.message).toContain('usage.txt, line 3: ');
  expect(error.message).toContain(reason);
  const { usageEvents } = await server.query(
    '{ usageEvents(source: "import", subject: "acme") { totalCount } }',
  );
  expect(usageEvents.totalCount).toBe(0);
});

test.each([
  [`"created_at":"${AT}"`, 'If "created_at" says when it happened, rename that'],
  ['"ts":1770111000', 'If "ts" says when'],
  [`"Time":"${AT}","TIME":"${AT}"`, 'Two columns or fields are named "TIME"'],
  ['"tokens":1,"data":{"tokens":2}', '"tokens" has a value from another column too'],
])('a JSON line with %s is refused', async (fields, reason) => {
  await expect(run(`{"subject":"acme","type":"completion",${fields}}`)).rejects.toThrow(reason);
});

test('--decimal-mark reads the numbers that JSON Lines hold as text', async () => {
  const lines = [{ tokens: '1.234' }, { data: { tokens: '0,5' } }, { data: { tokens: 1.234 } }]
    .map((fields) => JSON.stringify({ subject: 'acme', type: 'completion', time: AT, ...fields }))
    .join('\n');

  const events = await eventsIn(lines, { decimalMark: 'comma' });

  expect(events.map(({ data }) => data.tokens)).toEqual(['1234', '0.5', 1.234]);
  await expect(run(lines, { decimalMark: 'point' })).rejects.toThrow(
    '"0,5" does not fit --decimal-mark point',
  );
});

test("a JSON line's own id and data outrank fields with like names", async () => {
  const line = { id: 'a', _id: 'b', subject: 'x', time: AT, zone: 'outer', data: { zone: 'inner' } };

  expect(await eventsIn(JSON.stringify(line), { type: 'other' })).toEqual([
    { subject: 'x', time: AT, data: { zone: 'inner', _id: 'b' } },
  ]);
});

test('rows with no id count once each, also after the file is sorted, extended and saved again', async () => {
  const first = `subject,type,time,tokens\n${`ids,completion,${AT},1.5\n`.repeat(1500)}`;
  const again = `Tokens;Subject;Type;Time\n7;ids;completion;${AT}\n${'1,50;ids;completion;2026-02-03 10:30+01\n'.repeat(1500)}`;

  expect(await run(first)).toMatchObject({ accepted: 1500, duplicates: 0 });
  expect(await run(again)).toMatchObject({ accepted: 1, duplicates: 1500 });
  expect(await meteredFor(server, 'ids')).toBe('2257');
});

test('rows with neither id nor time are repeats only within the same file', async () => {
  const line = (tokens) => `{"subject":"timeless","type":"completion","data":{"tokens":${tokens}}}\n`;
  for (const content of [line(1), line(1), line(1) + line(20)]) await run(content);

  expect(await meteredFor(server, 'timeless')).toBe('22');
});

test('the command imports a file, and warns of events that count for nothing', async () => {
  const path = fileWith(
    ['"data":{"tokens":9007199254740993}', '"data":{"tokens":"many"}', '"type":"Completion"']
      .map((fields) => `{"subject":"cli",${fields}}`)
      .join('\n'),
  );
  const { code, stdout, stderr } = await runCli(
    ['usage', 'import', path, '--type', 'completion', '--json', '--url', server.url],
    { env: { TOLLGRAPH_ADMIN_KEY: ADMIN_KEY } },
  );

  expect(stderr).toContain('3 of the events have no `time`');
  expect(stderr).toContain('A meter could not read 1 of them.');
  expect([code, JSON.parse(stdout)]).toEqual([
    0,
    { events: 3, accepted: 3, duplicates: 0, unreadable: 1, unmeteredTypes: ['Completion'] },
  ]);
  expect(await meteredFor(server, 'cli')).toBe('9007199254740993');
});
