import { readFileSync } from 'node:fs';
import { packageFile } from '../../platform/package-files.js';

/** What `npm run schema` has composed. Reading it spares each start a second, and CI checks that it is current. */
export function composedSdl(name: 'api' | 'supergraph'): string {
  return readFileSync(packageFile(`schema/${name}.graphql`), 'utf8');
}
