import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseCatalogFile, readCatalogFile } from '../../cli/catalog/file.js';
import { describeChanges } from '../../cli/catalog/report.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startSharedServer } from '../support/server.js';
import { CATALOG_FILE, fullCatalog } from './fixtures.js';
import { applyCatalog } from './support.js';

function saved(content, name = 'catalog.yaml') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

describe('reading a file', () => {
  const yaml = readFileSync(CATALOG_FILE, 'utf8');
  const json = JSON.stringify(fullCatalog(), null, '\t');
  const documentOf = (text) => parseCatalogFile(text, 'catalog.yaml').document;

  test.each([
    ['with a byte-order mark', (text) => `\uFEFF${text}`],
    ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['with CR', (text) => text.replaceAll('\n', '\r')],
    ['in UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['between document markers', (text) => `---\n${text}\n---\n`],
  ])('%s', (_name, save) => {
    for (const text of [yaml, json])
      expect(readCatalogFile(saved(save(text))).document).toEqual(fullCatalog());
  });

  test('numbers keep the digits that were written', () => {
    expect(documentOf('{"amounts": [9007199254740993, 0.1000000000000000055511, 1.10, 12, 0x10]}')).toEqual({
      amounts: ['9007199254740993', '0.1000000000000000055511', '1.10', 12, '0x10'],
    });
  });

  test("numbers in an entitlement's config stay numbers, unless that would round them", () => {
    expect(
      documentOf('x-limits: &limits [1.10, 9007199254740993]\nentitlementTemplate: { config: *limits }'),
    ).toEqual({
      entitlementTemplate: { config: [1.1, '9007199254740993'] },
    });
  });

  test('anchors and merges are followed, also to find a line', () => {
    const file = parseCatalogFile(
      'x-terms: &terms\n  currency: EURO\nplans:\n  - <<: *terms\n    key: pro\n',
      'catalog.yaml',
    );
    expect(file.document).toEqual({ plans: [{ currency: 'EURO', key: 'pro' }] });
    const lineOf = (name) => file.locate([{ field: ['document', 'plans', '0', name] }])[0].line;
    expect(['currency', 'key', 'name'].map(lineOf)).toEqual([2, 5, 4]);
  });

  test.each([
    ['# nothing\n', 'catalog.yaml is empty'],
    ['plans: []\nplans: []\n', 'catalog.yaml:2:1: this is not valid YAML or JSON. Map keys must be unique'],
    ['plans:\n\t- key: pro\n', 'catalog.yaml:2:1: this is not valid YAML or JSON. Tabs'],
    ['{\n"plans": [\n', 'catalog.yaml:3:1: this is not valid YAML or JSON'],
    ['plans: !include plans.yaml\n', 'catalog.yaml:1:8: this is not valid YAML or JSON. Unresolved tag'],
    ['plans: []\n---\nmeters: []\n', 'catalog.yaml:2:1: a second document'],
    [
      'meters: []\nplans:\u00A0[]\n',
      'catalog.yaml:2:1: this is not valid YAML or JSON. The line has a no-break space',
    ],
    [
      '// prices\n{"plans": []}',
      'catalog.yaml:1:1: this is not valid YAML or JSON. A comment must begin with #',
    ],
    ['plans: &all [*all]\n', 'catalog.yaml:1:14: *all must name an anchor'],
  ])('refuses %j', (text, message) => {
    expect(() => documentOf(text)).toThrow(message);
  });
});

test('a difference reads as what is added, removed and changed', () => {
  const differences = [
    { path: 'description', before: null, after: 'New' },
    { path: 'private', before: true, after: null },
  ];
  const changes = [
    { kind: 'METER', key: 'calls', action: 'CREATE', version: null, differences: [] },
    { kind: 'ADDON', key: 'care', action: 'PUBLISH', version: 2, differences },
  ];
  expect(describeChanges(changes, false)).toBe(
    '+ meter calls\n~ add-on care (version 2)\n    + description: "New"\n    - private: true\n\n2 changes made.',
  );
});

describe('the command', () => {
  let server;
  beforeAll(async () => {
    server = await startSharedServer();
    await applyCatalog(server, fullCatalog());
  });
  afterAll(() => server.stop());

  const run = (...args) =>
    runCli(['catalog', ...args, '--url', server.url], { env: { TOLLGRAPH_ADMIN_KEY: ADMIN_KEY } });

  test('exports a document that changes nothing', async () => {
    const { document } = parseCatalogFile((await run('export')).stdout, 'stdout');

    expect(document.plans.map(({ key }) => key)).toEqual(['partner', 'studio']);
    expect(await applyCatalog(server, document)).toEqual([]);
  });

  test('shows the difference in a dry run', async () => {
    const dearer = saved(readFileSync(CATALOG_FILE, 'utf8').replace("'40.00'", '42.50'));

    expect(await run('apply', dearer, '--dry-run')).toEqual({
      code: 0,
      stdout:
        '~ plan studio (version 2)\n    ~ phases[paid].rateCards[base].price.amount: "40" -> "42.5"\n\n1 change would be made. This was a dry run.\n',
      stderr: expect.stringMatching(
        /^\S+catalog.yaml:\d+:\d+: warning: The usage of "renders" is rated every P1M.*\n {4}at plans\[1\]\S+billingCadence\n$/,
      ),
    });
    expect((await server.query('{ plan(key: "studio") { version } }')).plan.version).toBe(1);
  });

  test('applies a file', async () => {
    const { stdout } = await run(
      'apply',
      saved('{"features": [{"key": "api", "name": "API"}]}', 'more.json'),
      '--json',
    );

    expect(JSON.parse(stdout)).toMatchObject({ changes: [{ key: 'api', action: 'CREATE' }], problems: [] });
    expect((await server.query('{ feature(key: "api") { name } }')).feature).toEqual({ name: 'API' });
  });

  test('names the line of each problem', async () => {
    const broken = saved(
      'features:\n  - key: sso\n    name: SSO\n    meterSlgu: logins\n  - key: nameless\n',
    );
    const { code, stderr } = await run('apply', broken);
    expect(code).toBe(1);
    expect(stderr.replaceAll(broken, 'file').split('\n')).toEqual([
      'file:4:5: Unknown key `meterSlgu`. Did you mean `meterSlug`?',
      '    at features[0].meterSlgu',
      'file:5:5: `name` is required. It must be text of 1 to 256 characters.',
      '    at features[1].name',
      '',
      '2 problems. Nothing was changed.',
      '',
    ]);
  });
});
