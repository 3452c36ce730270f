import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { operationFiles } from './codegen.js';
import { schemaFiles } from './files.js';

/** Subgraphs import the operations that are generated from their own schema, so a new one needs a placeholder first. */
function declareNewOperations(folder: string): void {
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.graphql'),
  )) {
    const target = `${folder}/${file.replace(/\.graphql$/, '.generated.ts')}`;
    const generated = existsSync(target) ? readFileSync(target, 'utf8') : '';
    for (const [, name] of readFileSync(`${folder}/${file}`, 'utf8').matchAll(
      /^(?:query|mutation|subscription) (\w+)/gm,
    )) {
      if (!generated.includes(`const ${name}Document `))
        appendFileSync(target, `\nexport const ${name}Document = null;\n`);
    }
  }
}

function write(files: Map<string, string>): void {
  for (const [path, content] of files) writeFileSync(path, content);
}

for (const folder of ['gateway', 'subgraphs']) declareNewOperations(folder);
const { subgraphs } = await import('../../cli/subgraphs.js');

mkdirSync('schema', { recursive: true });
write(schemaFiles(subgraphs.map(({ name, built }) => ({ name, sdl: built.sdl }))));
write(await operationFiles());
