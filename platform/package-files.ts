import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('tollgraph/package.json'));

/** The path of a file that ships with Tollgraph, whether it runs from source or from a build. */
export function packageFile(path: string): string {
  return join(PACKAGE_ROOT, path);
}
