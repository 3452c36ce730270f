import { fileURLToPath } from 'node:url';

/** Once built, this file is one folder deeper. */
const PACKAGE_ROOT = new URL(import.meta.url.endsWith('.ts') ? '../' : '../../', import.meta.url);

/** The path of a file that ships in the package, whether it runs from source or built. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(path, PACKAGE_ROOT));
}
