import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Whether a test can get the suite's database: it imports `databases.ts`, by itself or through other files of the tests. */
export function reachesDatabase(file, seen = new Set()) {
  if (file === join('test', 'support', 'databases.ts')) return true;
  if (!file.startsWith('test') || seen.has(file) || !existsSync(file)) return false;
  seen.add(file);
  return [...readFileSync(file, 'utf8').matchAll(/'(\.\.?\/[^']+)\.js'/g)].some(([, path]) =>
    reachesDatabase(join(dirname(file), `${path}.ts`), seen),
  );
}
