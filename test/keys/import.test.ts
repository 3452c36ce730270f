import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { remoteGraph } from '../../cli/connect.js';
import { readKeyLines } from '../../cli/keys/file.js';
import { importKeyLines } from '../../cli/keys/import.js';
import { newSecret } from '../../platform/access/secrets.js';
import { sha256 } from '../../platform/text.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startSharedServer } from '../support/server.js';
import { IMPORT, refusals, verify } from './support.js';

let server;

beforeAll(async () => {
  server = await startSharedServer();
});

afterAll(() => server.stop());

const old = (name) => `test-secret-old-${name}`;

test('keys are imported by value or by hash, once however often it is run', async () => {
  const keys = [
    { secret: old('a'), customerKey: 'ada' },
    { sha256: sha256(old('b')).toUpperCase(), consumerName: 'robot' },
    { secret: old('c'), customerKey: 'ada', expiresAt: '2020-01-01T00:00:00Z' },
  ];

  expect(await server.mutate(IMPORT, { input: { keys, dryRun: true } })).toMatchObject({ importedCount: 3 });
  expect((await verify(server, old('a'))).valid).toBe(false);
  expect(await server.query('{ apiKeyBuckets { totalCount } }')).toEqual({
    apiKeyBuckets: { totalCount: 0 },
  });
  expect(await server.mutate(IMPORT, { input: { keys } })).toMatchObject({
    importedCount: 3,
    skippedCount: 0,
  });
  expect(await server.mutate(IMPORT, { input: { keys } })).toMatchObject({
    importedCount: 0,
    skippedCount: 3,
  });

  expect(await verify(server, old('a'))).toMatchObject({ valid: true, customer: { key: 'ada' } });
  expect(await verify(server, old('b'))).toMatchObject({
    valid: true,
    customer: null,
    consumer: { name: 'robot' },
  });
  expect((await verify(server, old('c'))).reason).toBe('EXPIRED');
  expect((await server.request('{ clock { now } }', {}, old('a'))).status).toBe(401);
});

test('one bad key imports none, and each fault is named', async () => {
  const good = { secret: old('good'), customerKey: 'bo' };
  const faults = (...keys) => refusals(server, IMPORT, { input: { keys: [good, ...keys] } });

  expect(
    await faults(
      { secret: 'short', customerKey: 'bo' },
      { sha256: 'xyz' },
      { secret: newSecret('serviceKey'), customerKey: 'bo' },
    ),
  ).toEqual([
    'INVALID input.keys.1.secret',
    'INVALID input.keys.2.sha256',
    'INVALID input.keys.2.consumerName',
    'INVALID input.keys.3.secret',
  ]);
  expect(
    await faults({ ...good, customerKey: 'cy' }, { secret: old('d'), consumerName: 'bo', customerKey: 'cy' }),
  ).toEqual(['CONFLICT input.keys.1.secret', 'CONFLICT input.keys.2.customerKey']);
  expect((await verify(server, good.secret)).valid).toBe(false);
});

test('a long file is checked to its end before any of it is imported', async () => {
  const lines = Array.from({ length: 501 }, (_, index) => ({
    line: index + 2,
    key: { secret: old(`long-${index}`), customerKey: 'long' },
  }));
  const graph = remoteGraph(server.url, ADMIN_KEY);

  expect(
    await importKeyLines(graph, [...lines, { line: 503, key: { secret: 'short', customerKey: 'long' } }], {}),
  ).toEqual({
    imported: 0,
    skipped: 0,
    problems: [{ line: 503, message: 'A key has 16 to 512 visible ASCII characters.' }],
  });
  expect(await importKeyLines(graph, lines, {})).toEqual({ imported: 501, skipped: 0, problems: [] });
});

test("the command imports a spreadsheet's file, and is audited", async () => {
  const file = join(scratchFolder(), 'keys.csv');
  const text = `\uFEFFKey;Customer Key;Description;expires_at\r\n${old('csv')};di;"Café; CI";2099-01-01T01:00:00+01:00\r\n;;;\r\n`;
  writeFileSync(file, Buffer.from(text, 'utf16le'));

  const { code, stdout } = await runCli(['keys', 'import', file, '--url', server.url], {
    env: { TOLLGRAPH_ADMIN_KEY: ADMIN_KEY },
  });

  expect({ code, stdout }).toEqual({ code: 0, stdout: 'Imported: 1. Known already: 0.\n' });
  expect(
    await server.query(
      '{ apiKeys(customerKey: "di") { nodes { description expiresAt } } auditEntries(first: 1) { nodes { action outcome } } }',
    ),
  ).toEqual({
    apiKeys: { nodes: [{ description: 'Café; CI', expiresAt: '2099-01-01T00:00:00.000Z' }] },
    auditEntries: { nodes: [{ action: 'apiKeysImport', outcome: 'SUCCEEDED' }] },
  });
});

test.each([
  [`${old('x')},ada\n`, 'line 1: The first line must name the columns'],
  ['', 'line 1: The first line must name the columns'],
  [`key,customer,expiry\n${old('x')},ada,\n`, 'line 1: Column 3 is unknown or repeated'],
  [`key,customer\n${old('x')}",ada\n`, 'line 2: A quotation mark is out of place'],
])('a file that is not a table of keys is refused without being quoted (%#)', (text, message) => {
  expect(() => readKeyLines(text)).toThrow(message);
  expect(() => readKeyLines(text)).not.toThrow(old('x'));
});

test('an ambiguous date and a stray cell are named by their lines', () => {
  const { problems } = readKeyLines(
    `key,customer,expiresAt\n\n${old('x')},ada,01/02/2030\n${old('y')},ada,,extra\n`,
  );

  expect(problems).toEqual([
    { line: 3, message: expect.stringContaining('with a time and an offset') },
    { line: 4, message: 'Cell 4 has no column name above it.' },
  ]);
});
