import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { declarationsOf } from '../../cli/catalog/declarations.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY, startServer } from '../support/server.js';
import { SELLING_FILE, sellingCatalog } from './fixtures.js';
import { applyCatalog } from './support.js';

const APP = `import { createClient, type PackKey, type PlanKey } from '@tollgraph/client';
const client = createClient({ url: '' });
void client.check('images');
void client.check('imgaes');
void client.consume({ customerKey: 'acme', featureKey: 'pro' });
export const plans: PlanKey[] = ['free', 'pro', 'team'];
export const plan: PlanKey = 'taem';
export const packs: PackKey[] = ['large', 'small'];
export const pack: PackKey = 'huge';
`;

/** The lines of `APP` that the compiler refuses. It must accept the declarations themselves. */
function refusedLines(declarations) {
  const app = join(scratchFolder(), 'app.ts');
  writeFileSync(app, APP);
  const program = ts.createProgram([app, declarations], {
    strict: true,
    noEmit: true,
    types: [],
    lib: ['lib.es2023.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { '@tollgraph/client': [resolve('client/index.ts')] },
  });
  const faultsIn = (path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  };
  expect(faultsIn(declarations).map(({ messageText }) => messageText)).toEqual([]);
  return faultsIn(app).map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line + 1);
}

test('with the declarations of a file, only misspelt keys fail to compile', async () => {
  const output = join(scratchFolder(), 'tollgraph.d.ts');
  expect(await runCli(['catalog', 'types', SELLING_FILE, '-o', output])).toMatchObject({
    code: 0,
    stderr: '',
  });

  expect(refusedLines(output)).toEqual([4, 5, 7, 9]);
  writeFileSync(output, declarationsOf({ ...sellingCatalog(), packs: undefined }));
  expect(refusedLines(output)).toEqual([4, 5, 7, 8, 8, 9]);
});

test("a server's catalog gives the same declarations as its file", async () => {
  const server = await startServer();
  await applyCatalog(server, sellingCatalog());
  const { stdout } = await runCli(['catalog', 'types', '--url', server.url], {
    env: { TOLLGRAPH_ADMIN_KEY: ADMIN_KEY },
  });

  expect(stdout).toBe(`${declarationsOf(sellingCatalog())}\n`);
});

test('a key that is none is refused with its line, and nothing is written', async () => {
  const folder = scratchFolder();
  const [file, output] = [join(folder, 'catalog.yaml'), join(folder, 'keys.d.ts')];
  writeFileSync(file, readFileSync(SELLING_FILE, 'utf8').replace('key: small', `key: "it's"`));
  const { code, stderr } = await runCli(['catalog', 'types', file, '-o', output]);

  expect(code).toBe(1);
  expect(stderr).toMatch(/catalog.yaml:\d+:\d+: `key` must be .*\n {4}at packs\[1\].key/);
  expect(existsSync(output)).toBe(false);
});
