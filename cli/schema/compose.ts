import {
  composeServices,
  compositionHasErrors,
  transformSupergraphToPublicSchema,
} from '@theguild/federation-composition';
import {
  buildASTSchema,
  type DocumentNode,
  type GraphQLSchema,
  lexicographicSortSchema,
  parse,
  printSchema,
} from 'graphql';
import { type SchemaProblem, SchemaProblems } from './problems.js';

export interface ComposedSubgraph {
  name: string;
  sdl: string | DocumentNode;
  url?: string;
}

/** Gives the supergraph's SDL, or throws `SchemaProblems`. A problem that names several subgraphs is put down to the last. */
export function compose(subgraphs: readonly ComposedSubgraph[]): string {
  const result = composeServices(
    subgraphs.map(({ name, sdl, url }) => ({
      name,
      url,
      typeDefs: typeof sdl === 'string' ? parse(sdl) : sdl,
    })),
  );
  if (!compositionHasErrors(result)) return result.supergraphSdl;
  const names = subgraphs.map(({ name }) => name);
  throw new SchemaProblems(result.errors.map(({ message }) => problemOf(message, names)));
}

/** The library's errors name their subgraphs and fields only in words. */
function problemOf(message: string, names: readonly string[]): SchemaProblem {
  const subgraph = names.findLast((name) => message.includes(`"${name}"`) || message.includes(`[${name}]`));
  const coordinate = /"(\w+\.\w+)[("]/.exec(message)?.[1];
  return { message: message.replace(`[${subgraph}] `, ''), subgraph, coordinate };
}

/** What callers see: the supergraph without its federation parts and internal fields. */
export function apiOf(supergraph: DocumentNode): GraphQLSchema {
  return buildASTSchema(transformSupergraphToPublicSchema(supergraph));
}

export function printApi(api: GraphQLSchema): string {
  return `${printSchema(lexicographicSortSchema(api))}\n`;
}
