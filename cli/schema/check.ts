import { buildASTSchema, assertValidSchema, type GraphQLSchema, parse } from 'graphql';
import { TOLLGRAPH } from '../../gateway/federation/schema-files.js';
import { misfitOf } from '../../gateway/foreign/supergraph-file.js';
import { readTextFile } from '../files.js';
import { breakingChanges } from './changes.js';
import { apiOf } from './compose.js';
import { checkOperations, operationFiles } from './operations.js';
import { problemIn, type SchemaProblem, SchemaProblems } from './problems.js';
import { Supergraph } from './supergraph.js';

export interface CheckOptions {
  against?: string;
  operations?: string[];
}

/** All that stands against releasing a supergraph, and the number of operations that were checked. */
export async function checkSupergraph(
  file: string,
  { against, operations = [] }: CheckOptions,
): Promise<{ problems: SchemaProblem[]; operationCount: number }> {
  const files = operationFiles(operations);
  const current = readSchema(file);
  const released = against === undefined ? undefined : readSchema(against);
  const misfit = misfitOf(current.text);
  const broken = released ? await breakingChanges(released.api, current.api) : [];
  const { count, problems } = checkOperations(current.api, files);
  if (files.length > 0 && count === 0 && problems.length === 0)
    throw new Error(`--operations ${operations.join(' ')} matches no file with an operation in it.`);

  const located = broken.map(({ coordinate = '', message }): SchemaProblem => {
    const [typeName = '', fieldName] = coordinate.split('.');
    const owners = [released, current].flatMap(
      (one) => one?.supergraph.subgraphsOf(typeName, fieldName) ?? [],
    );
    const subgraph = owners.find((name) => name !== TOLLGRAPH) ?? owners[0];
    return { subgraph, coordinate, message: `Breaking change: ${message}` };
  });
  return {
    problems: [...(misfit === null ? [] : [{ file, message: `It ${misfit}.` }]), ...located, ...problems],
    operationCount: count,
  };
}

/** Reads a supergraph, or the plain SDL of an API. */
function readSchema(file: string): { text: string; api: GraphQLSchema; supergraph: Supergraph } {
  const text = readTextFile(file);
  try {
    const supergraph = new Supergraph(parse(text));
    const api = supergraph.types.has('join__Graph')
      ? apiOf(supergraph.document)
      : buildASTSchema(supergraph.document);
    assertValidSchema(api);
    return { text, api, supergraph };
  } catch (error) {
    throw new SchemaProblems([problemIn(file, error)]);
  }
}
