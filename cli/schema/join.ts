import { buildSchema, type GraphQLSchema, parse, print } from 'graphql';
import { composedSdl, TOLLGRAPH, tollgraphSdl } from '../../gateway/federation/schema-files.js';
import { stamped } from '../../gateway/foreign/supergraph-file.js';
import { apiOf, compose } from './compose.js';
import { refuseAny } from './problems.js';
import { Supergraph } from './supergraph.js';
import { forTheGateway } from './team-edits.js';
import { brokenRules } from './team-rules.js';
import { prepare, type TeamSubgraph } from './team-subgraph.js';

export interface Joined {
  /** The text of the file that `TOLLGRAPH_SUPERGRAPH` names. */
  supergraphSdl: string;
  api: GraphQLSchema;
  madeNullable: string[];
}

/** Composes a team's subgraphs with Tollgraph as one subgraph, or throws `SchemaProblems`. `command` would do it again. */
export function joinWithTollgraph(subgraphs: readonly TeamSubgraph[], command: string): Joined {
  const own = buildSchema(composedSdl('api'), { assumeValid: true });
  const prepared = subgraphs.map((subgraph) => ({ ...subgraph, ...prepare(subgraph, own) }));
  refuseAny(prepared.flatMap(({ problems }) => problems));

  const supergraph = new Supergraph(parse(compose([{ name: TOLLGRAPH, sdl: tollgraphSdl() }, ...prepared])));
  const gates = prepared.flatMap((subgraph) => subgraph.gates);
  const { document, madeNullable } = forTheGateway(supergraph, gates);
  const api = apiOf(document);
  refuseAny(brokenRules(supergraph, api, own, gates));
  return { supergraphSdl: stamped(print(document), command), api, madeNullable };
}
