// @apollo/gateway over Tollgraph's subgraphs: in this process with the argument `local`, else over HTTP.
import { ApolloGateway, LocalGraphQLDataSource, RemoteGraphQLDataSource } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { SECRET_HEADER } from '../../gateway/federation/settings.js';
import { listenWithApollo } from './apollo-http.js';
import { localContexts, schemaOf, supergraphSdl, urlOf } from './subgraphs.js';

const isLocal = process.argv[2] === 'local';

function remote(name: string): RemoteGraphQLDataSource {
  return new RemoteGraphQLDataSource({
    url: urlOf(name),
    willSendRequest({ request, context }) {
      request.http?.headers.set(SECRET_HEADER, String(process.env.TOLLGRAPH_SUBGRAPH_SECRET));
      request.http?.headers.set(
        'authorization',
        String((context as { authorization?: string }).authorization),
      );
    },
  });
}

const gateway = new ApolloGateway({
  supergraphSdl,
  buildService: ({ name }) => (isLocal ? new LocalGraphQLDataSource(schemaOf(name)) : remote(name)),
});
const contextOf: (authorization: unknown) => Promise<object> = isLocal
  ? await localContexts()
  : (authorization) => Promise.resolve({ authorization });
await listenWithApollo(new ApolloServer<object>({ gateway }), contextOf);
