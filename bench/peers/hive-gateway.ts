// Hive Gateway over Tollgraph's subgraphs: in this process with the argument `local`, else over HTTP.
import { createServer } from 'node:http';
import { createGatewayRuntime, type GatewayConfig, type GatewayPlugin } from '@graphql-hive/gateway-runtime';
import httpTransport from '@graphql-mesh/transport-http';
import type { ExecutionRequest } from '@graphql-tools/utils';
import { execute } from 'graphql';
import { SECRET_HEADER } from '../../gateway/federation/settings.js';
import { PROJECTS } from '../data/projects.js';
import { localContexts, schemaOf, supergraphSdl } from './subgraphs.js';

const projectsSecret = process.env.TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET;

const propagateHeaders = {
  fromClientToSubgraphs: ({ request, subgraphName }: { request: Request; subgraphName: string }): object => ({
    [SECRET_HEADER]: subgraphName === PROJECTS ? projectsSecret : process.env.TOLLGRAPH_SUBGRAPH_SECRET,
    authorization: request.headers.get('authorization'),
  }),
};

async function localOptions(): Promise<object> {
  const contextOf = await localContexts();
  const runLocally =
    ({ subgraphName }: { subgraphName: string }) =>
    (request: ExecutionRequest<object, { tollgraph: unknown }>): unknown =>
      execute({
        schema: schemaOf(subgraphName),
        document: request.document,
        variableValues: { ...request.variables },
        contextValue: request.context?.tollgraph,
      });
  return {
    transports: {
      http: {
        getSubgraphExecutor: (subgraph: Parameters<typeof httpTransport.getSubgraphExecutor>[0]): unknown =>
          subgraph.subgraphName === PROJECTS
            ? httpTransport.getSubgraphExecutor(subgraph)
            : runLocally(subgraph),
      },
    },
    ...(projectsSecret && { propagateHeaders }),
    plugins: (): GatewayPlugin[] => [
      {
        async onContextBuilding({ context, extendContext }) {
          extendContext({
            tollgraph: await contextOf(context.request.headers.get('authorization')),
          } as object);
        },
      },
    ],
  };
}

const remoteOptions = { transports: { http: httpTransport }, propagateHeaders };

const options = process.argv[2] === 'local' ? await localOptions() : remoteOptions;
const gateway = createGatewayRuntime({
  supergraph: supergraphSdl,
  logging: 'error',
  ...options,
} as GatewayConfig);
createServer((request, response) => void gateway(request, response)).listen(
  Number(process.env.PORT),
  '127.0.0.1',
);
