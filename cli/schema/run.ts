import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Settings } from '../../platform/config/settings.js';
import { messageOf } from '../../platform/errors.js';
import { commandEnvironment, productionEnvironment } from '../environment.js';
import { EXIT_FAILURE, EXIT_USAGE, print, printJson, warn } from '../output.js';
import { type CheckOptions, checkSupergraph } from './check.js';
import { printApi } from './compose.js';
import { joinWithTollgraph } from './join.js';
import { describeProblem, refuseAny, SchemaProblems } from './problems.js';
import { parseHeaders, parseSources, readSubgraph } from './sources.js';

export interface ComposeOptions {
  subgraph: string[];
  header?: string[];
  output?: string;
  api?: string;
  json?: boolean;
}

export function runCompose({
  subgraph: specs,
  header = [],
  output,
  api: apiFile,
  json,
}: ComposeOptions): Promise<void> {
  return reporting(json, async () => {
    const [sources, headers, settings] = [
      parseSources(specs),
      parseHeaders(header),
      // Beside `tollgraph dev`, a running subgraph expects the secret that it derives.
      new Settings({ ...commandEnvironment({}), ...productionEnvironment() }),
    ];
    const subgraphs = await Promise.all(sources.map((source) => readSubgraph(source, settings, headers)));
    // Headers are left out, since they hold secrets.
    const words = [
      ...specs.flatMap((spec) => ['--subgraph', spec]),
      '--output',
      output ?? 'supergraph.graphql',
      ...(apiFile ? ['--api', apiFile] : []),
    ];
    const { supergraphSdl, api, madeNullable } = joinWithTollgraph(
      subgraphs,
      `tollgraph schema compose ${words.map(shellWord).join(' ')}`,
    );

    if (output !== undefined) write(output, supergraphSdl);
    if (apiFile !== undefined) write(apiFile, printApi(api));
    const names = subgraphs.map(({ name }) => name);
    if (json)
      return printJson({
        problems: [],
        subgraphs: names,
        madeNullable,
        ...(output === undefined ? { supergraph: supergraphSdl } : { output }),
      });
    if (madeNullable.length > 0)
      warn(
        `These are nullable in the API, so that a failure or a refusal costs only the field itself: ${madeNullable.join(', ')}.`,
      );
    print(
      output === undefined
        ? supergraphSdl.trimEnd()
        : `Composed Tollgraph with ${names.join(', ')} into ${output}.`,
    );
  });
}

export function runCheck(file: string, options: CheckOptions & { json?: boolean }): Promise<void> {
  return reporting(options.json, async () => {
    const { problems, operationCount } = await checkSupergraph(file, options);
    refuseAny(problems);
    if (options.json) return printJson({ problems, operationCount });
    print(`${file} fits this Tollgraph.`);
    if (options.against !== undefined) print(`It breaks nothing in ${options.against}.`);
    if (options.operations)
      print(
        operationCount === 1 ? 'The one operation is valid.' : `All ${operationCount} operations are valid.`,
      );
  });
}

/** A fault of the schema exits with 1. Whatever kept it from being judged exits with 2. */
async function reporting(json: boolean | undefined, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const isJudged = error instanceof SchemaProblems;
    const problems = isJudged ? error.problems : [{ message: messageOf(error) }];
    if (json) printJson({ problems });
    else warn(problems.map(describeProblem).join('\n'));
    process.exitCode = isJudged ? EXIT_FAILURE : EXIT_USAGE;
  }
}

function write(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new Error(`${path} can't be written: ${messageOf(error)}`, { cause: error });
  }
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''").replace(/[\r\n]/g, ' ')}'`;
}
