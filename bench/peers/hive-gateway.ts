// Hive Gateway over Tollgraph's subgraphs: in this process with the argument `local`, else over HTTP.
import { createServer } from 'node:http';
import { createGatewayRuntime, type GatewayConfig, type GatewayPlugin } from '@graphql-hive/gateway-runtime';
import httpTransport from '@graphql-mesh/transport-http';
import type { ExecutionRequest } from '@graphql-tools/utils';
import { execute } from 'graphql';
import { SECRET_HEADER } from '../../gateway/federation/settings.js';
import { localContexts, schemaOf, supergraphSdl } from './subgraphs.js';

async function localOptions(): Promise<object> {
  const contextOf = await localContexts();
  const getSubgraphExecutor =
    ({ subgraphName }: { subgraphName: string }) =>
    (request: ExecutionRequest<object, { tollgraph: unknown }>): unknown =>
      execute({
        schema: schemaOf(subgraphName),
        document: request.document,
        variableValues: { ...request.variables },
        contextValue: request.context?.tollgraph,
      });
  return {
    transports: { http: { getSubgraphExecutor } },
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

const remoteOptions = {
  transports: { http: httpTransport },
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }: { request: Request }) => ({
      [SECRET_HEADER]: process.env.TOLLGRAPH_SUBGRAPH_SECRET,
      authorization: request.headers.get('authorization'),
    }),
  },
};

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
