import { statSync } from 'node:fs';
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  parse,
  Source,
  specifiedRules,
  NoUnusedFragmentsRule,
  validate,
  visit,
} from 'graphql';
import { globSync } from 'tinyglobby';
import { unique } from '../../platform/collections.js';
import { readTextFile } from '../files.js';
import { problemIn, type SchemaProblem } from './problems.js';

type Executable = OperationDefinitionNode | FragmentDefinitionNode;

/** A fragment that nothing spreads is checked by itself. */
const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

export function operationFiles(patterns: readonly string[]): string[] {
  const files = patterns.flatMap((pattern) => {
    // A shell may have expanded the pattern already, into names with brackets in them.
    const stats = statSync(pattern, { throwIfNoEntry: false });
    const glob = stats?.isDirectory() ? `${pattern}/**/*.{graphql,gql}` : pattern;
    const found = stats?.isFile()
      ? [pattern]
      : globSync(glob, { ignore: pattern.includes('node_modules') ? [] : ['**/node_modules/**'] });
    if (found.length === 0) throw new Error(`--operations ${pattern} matches no file.`);
    return found.sort();
  });
  return unique(files);
}

/** Validates each operation with the fragments that it spreads, from whichever file. Type definitions are passed over. */
export function checkOperations(
  api: GraphQLSchema,
  files: readonly string[],
): { count: number; problems: SchemaProblem[] } {
  const problems: SchemaProblem[] = [];
  const definitions = files.flatMap((file): Executable[] => {
    const text = readTextFile(file);
    try {
      return /^\s*[^#\s]/m.test(text) ? executablesOf(parse(new Source(text, file))) : [];
    } catch (error) {
      problems.push(problemIn(file, error));
      return [];
    }
  });
  const operations = definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const checked = new Set<Executable>();

  for (const definition of [...operations, ...fragments]) {
    if (checked.has(definition)) continue;
    const needed = withFragments(definition, fragments);
    for (const one of needed) checked.add(one);
    const operation = definition.name?.value ?? '(anonymous)';
    const report = (problem: SchemaProblem): void => void problems.push({ ...problem, operation });
    for (const error of validate(api, { kind: Kind.DOCUMENT, definitions: needed }, RULES))
      report(problemIn(error.source?.name ?? '', error));
  }
  return { count: operations.length, problems };
}

function executablesOf({ definitions }: DocumentNode): Executable[] {
  return definitions.filter(
    (definition) =>
      definition.kind === Kind.OPERATION_DEFINITION || definition.kind === Kind.FRAGMENT_DEFINITION,
  );
}

function withFragments(start: Executable, fragments: readonly FragmentDefinitionNode[]): Executable[] {
  const needed = new Set<Executable>([start]);
  for (const definition of needed) {
    visit(definition, {
      FragmentSpread({ name, loc }) {
        const named = fragments.filter((fragment) => fragment.name.value === name.value);
        const nearest = named.find((fragment) => fragment.loc?.source === loc?.source) ?? named[0];
        if (nearest) needed.add(nearest);
      },
    });
  }
  return [...needed];
}
