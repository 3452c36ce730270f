import type { ApolloServer, BaseContext } from '@apollo/server';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import { fastify } from 'fastify';

/** Serves an Apollo Server on Fastify, as Tollgraph does, which is faster than Apollo's standalone server. */
export async function listenWithApollo<Context extends BaseContext>(
  apollo: ApolloServer<Context>,
  contextOf: (authorization: string | undefined) => Promise<Context>,
): Promise<void> {
  await apollo.start();
  const app = fastify();
  app.post(
    '/graphql',
    fastifyApolloHandler(apollo, { context: ({ headers }) => contextOf(headers.authorization) }),
  );
  await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
}
