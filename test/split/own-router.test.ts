import { describe, expect, onTestFinished, test } from 'vitest';
import { company } from '../support/clerk.js';
import { onServer } from '../support/databases.js';
import { SUBGRAPH_NAMES, SUBGRAPH_SECRET } from '../support/deployment.js';
import { startServer } from '../support/server.js';

describe.runIf(onServer)("a team's own router", () => {
  test('composes the subgraphs, and queries them as its caller', async () => {
    const { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } = await import('@apollo/gateway');
    const { ApolloServer } = await import('@apollo/server');
    const server = await startServer({}, { split: true });
    const acme = company('acme');
    await server.deliver(...acme.history, ...company('other').history);
    const router = new ApolloServer({
      stopOnTerminationSignals: false,
      gateway: new ApolloGateway({
        supergraphSdl: new IntrospectAndCompose({
          subgraphs: SUBGRAPH_NAMES.map((name) => ({
            name,
            url: `${server.deployment.urlOf(name)}/graphql`,
          })),
        }),
        buildService: ({ url }) =>
          new RemoteGraphQLDataSource({
            url,
            willSendRequest({ request, context }) {
              request.http.headers.set('x-tollgraph-secret', SUBGRAPH_SECRET);
              if (context.authorization) request.http.headers.set('authorization', context.authorization);
            },
          }),
      }),
    });
    await router.start();
    onTestFinished(() => router.stop());
    const token = await server.token(acme.member.id, { organizationId: 'org_acme' });
    const query = `{ viewer { organization { name customer { invoices { totalCount } subscriptions { nodes { status plan { name } } } } } }
                     other: organization(id: "org_other") { name } }`;

    const { body } = await router.executeOperation(
      { query },
      { contextValue: { authorization: `Bearer ${token}` } },
    );

    expect(body.singleResult.errors).toBeUndefined();
    expect(body.singleResult.data).toEqual({
      viewer: {
        organization: {
          name: 'acme Inc',
          customer: {
            invoices: null,
            subscriptions: { nodes: [{ status: 'ACTIVE', plan: { name: 'Pro' } }] },
          },
        },
      },
      other: null,
    });
  });
});
