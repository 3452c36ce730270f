import { parse } from 'graphql';
import { apiOf, compose, printApi } from '../../cli/schema/compose.js';

export interface SubgraphSdl {
  name: string;
  sdl: string;
}

export const API_FILE = 'schema/api.graphql';

/** The contents of `schema/`, by path. Throws if the subgraphs do not compose. */
export function schemaFiles(subgraphs: readonly SubgraphSdl[]): Map<string, string> {
  const supergraphSdl = compose(subgraphs);
  return new Map([
    ...subgraphs.map(({ name, sdl }) => [`schema/${name}.graphql`, sdl] as const),
    ['schema/supergraph.graphql', `${supergraphSdl.trim()}\n`],
    [API_FILE, printApi(apiOf(parse(supergraphSdl)))],
  ]);
}
