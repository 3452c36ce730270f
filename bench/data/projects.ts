import { readFileSync } from 'node:fs';
import { packageFile } from '../../platform/package-files.js';

/** The example subgraph, which stands for a team's own. */
export const PROJECTS = 'projects';

export function projectsSdl(): string {
  return readFileSync(packageFile('examples/subgraph/projects.graphql'), 'utf8');
}
