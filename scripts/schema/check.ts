import { parseArgs } from 'node:util';
import { subgraphs } from '../../cli/subgraphs.js';
import { operationFiles } from './codegen.js';
import { schemaProblems, staleFiles } from './problems.js';

// Usage: npm run schema:check [-- <git ref>]
const [baseRef] = parseArgs({ allowPositionals: true }).positionals;

const problems = await schemaProblems(
  '.',
  subgraphs.map(({ name, built }) => ({ name, sdl: built.sdl })),
  baseRef,
);
// Operations are generated from the schema files, so they can be judged only once those are right.
if (problems.length === 0) problems.push(...staleFiles('.', await operationFiles()));

process.stdout.write(
  `${problems.length > 0 ? problems.join('\n') : 'The schema composes, and is described and up to date.'}\n`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
