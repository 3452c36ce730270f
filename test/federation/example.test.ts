import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startProjects } from '../../examples/subgraph/server.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW, startServer, startSharedServer } from '../support/server.js';
import { acme, codesOf, EXAMPLE_SDL, exampleSupergraph, fileWith, fill } from './support.js';

const SECRET = 'the-secret-of-projects-0123456789abcdef';

let server, example, tokens;

beforeAll(async () => {
  const projects = [
    { organizationId: 'org_acme', slug: 'rocket', name: 'Rocket', creatorId: 'user_admin_acme' },
    { organizationId: 'org_other', slug: 'rocket', name: 'Their rocket', creatorId: 'user_admin_other' },
  ];
  example = await startProjects({ sdl: EXAMPLE_SDL, secret: SECRET, port: 0, projects });
  server = await startSharedServer({
    TOLLGRAPH_SUPERGRAPH: fileWith(exampleSupergraph().supergraphSdl),
    TOLLGRAPH_SUBGRAPH_PROJECTS_URL: example.url,
    TOLLGRAPH_SUBGRAPH_PROJECTS_SECRET: SECRET,
    TOLLGRAPH_SERVE_SUBGRAPH: 'true',
  });
  tokens = await fill(server);
});
afterAll(async () => {
  await server?.stop();
  await example?.stop();
});

const BOTH_WAYS = `{
  viewer { organization { projectsTitle projects { name createdBy { firstName } } } }
  project(slug: "rocket") { name organization { name customer { currentPlan { key } } } }
}`;
const JOINED = {
  viewer: {
    organization: {
      projectsTitle: 'Projects of acme Inc',
      projects: [{ name: 'Rocket', createdBy: { firstName: 'Admin' } }],
    },
  },
  project: { name: 'Rocket', organization: { name: 'acme Inc', customer: { currentPlan: { key: 'pro' } } } },
};

describe('behind the gateway', () => {
  test('it is joined both ways, through Apollo, the shortcut and a socket', async () => {
    expect(await server.query(BOTH_WAYS, {}, tokens.admin)).toEqual(JOINED);
    expect(await server.query(BOTH_WAYS, {}, tokens.admin)).toEqual(JOINED);
    expect(await server.socket(tokens.admin).query(BOTH_WAYS)).toEqual({ data: JOINED });
  });

  test('introspection shows the whole graph, and none of federation', async () => {
    const { __schema } = await server.query('{ __schema { types { name } queryType { fields { name } } } }');
    const names = [...__schema.types, ...__schema.queryType.fields].map(({ name }) => name);

    expect(names).toEqual(expect.arrayContaining(['Project', 'project', 'Invoice', 'viewer']));
    expect(names.filter((name) => /^(_[^_]|join__|link__)/.test(name))).toEqual([]);
  });

  test('pushes are joined both ways, each for its own subscriber', async () => {
    const selection = 'organization { projects { name organization { name } } }';
    const subscribe = (token, root) =>
      server.socket(token).subscribe(`subscription { ${root} { ${selection} } }`);
    const pushOf = (name, company) => ({
      organization: { projects: [{ name, organization: { name: company } }] },
    });
    const events = await subscribe(tokens.member, 'identityEvents(types: ["organization.updated"])');
    const ours = await subscribe(tokens.admin, 'billingState');
    const theirs = await subscribe(tokens.outsider, 'billingState');

    await server.deliver(
      clerkEvent('organization.updated', { ...acme.organization, slug: 'new', updated_at: NOW }),
    );

    expect(await events.take(1)).toEqual([pushOf('Rocket', 'acme Inc')]);
    expect(await ours.take(1)).toEqual([pushOf('Rocket', 'acme Inc')]);
    expect(await theirs.take(1)).toEqual([pushOf('Their rocket', 'other Inc')]);
    expect([...events.errors, ...ours.errors, ...theirs.errors]).toEqual([]);
  });

  test('its mutation is joined, and audited whether or not it succeeds', async () => {
    const create = 'mutation { projectCreate(slug: "moon", name: "Moon") { slug organization { name } } }';

    const results = [];
    for (const token of [tokens.outsider, tokens.outsider, null])
      results.push(await server.request(create, {}, token));

    expect(results[0].data).toEqual({ projectCreate: { slug: 'moon', organization: { name: 'other Inc' } } });
    expect(results.map(codesOf)).toEqual([[], ['projectCreate CONFLICT'], ['projectCreate FORBIDDEN']]);
    expect(results[1].errors[0]).toMatchObject({
      message: 'That slug is taken.',
      extensions: { subgraph: 'projects' },
    });
    const { auditEntries } = await server.query(
      '{ auditEntries(action: "projectCreate") { nodes { outcome errorCodes actor { id } } } }',
    );
    expect(auditEntries.nodes.toReversed()).toEqual([
      { outcome: 'SUCCEEDED', errorCodes: [], actor: { id: 'user_admin_other' } },
      { outcome: 'REJECTED', errorCodes: ['CONFLICT'], actor: { id: 'user_admin_other' } },
      { outcome: 'DENIED', errorCodes: ['FORBIDDEN'], actor: { id: null } },
    ]);
  });

  test('its @entitled field needs the feature', async () => {
    const query = '{ project(slug: "rocket") { name ssoUrl } }';

    expect((await server.query(query, {}, tokens.member)).project.ssoUrl).toBe(
      'https://sso.example.com/org_acme/rocket',
    );
    expect(await server.request(query, {}, tokens.outsider)).toMatchObject({
      data: { project: { name: 'Their rocket', ssoUrl: null } },
      errors: [{ path: ['project', 'ssoUrl'], extensions: { code: 'FORBIDDEN', feature: 'sso' } }],
    });
  });
});

describe('/subgraph', () => {
  const ENTITIES = `query ($all: [_Any!]!) { _entities(representations: $all) {
    __typename
    ... on Organization { id name privateMetadata customer { key } }
    ... on Customer { key } ... on Invoice { id } ... on BillingSubscription { id } ... on User { id }
  } }`;

  async function ask(query, variables, token) {
    const headers = token ? { authorization: `Bearer ${token}` } : {};
    const response = await server.post('/subgraph', JSON.stringify({ query, variables }), headers);
    return { status: response.status, ...(await response.json()) };
  }

  test('@apollo/gateway composes it with the example, and joins them both ways', async () => {
    const { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } = await import('@apollo/gateway');
    const { ApolloServer } = await import('@apollo/server');
    const subgraphs = [
      { name: 'tollgraph', url: `${server.url}/subgraph` },
      { name: 'projects', url: example.url },
    ];
    const headersFor = (name, { token }) =>
      name === 'projects'
        ? {
            'x-tollgraph-secret': SECRET,
            'x-tollgraph-caller': '{"kind":"user","activeOrganizationId":"org_acme"}',
          }
        : token && { authorization: `Bearer ${token}` };
    const router = new ApolloServer({
      stopOnTerminationSignals: false,
      gateway: new ApolloGateway({
        supergraphSdl: new IntrospectAndCompose({ subgraphs }),
        buildService: ({ name, url }) =>
          new RemoteGraphQLDataSource({
            url,
            fetcher: fetch,
            willSendRequest({ request, context }) {
              // Composing blocks this process, and the example may close an idle connection meanwhile.
              request.http.headers.set('connection', 'close');
              for (const header of Object.entries(headersFor(name, context) ?? {}))
                request.http.headers.set(...header);
            },
          }),
      }),
    });
    await router.start();
    onTestFinished(() => router.stop());

    const { body } = await router.executeOperation(
      { query: BOTH_WAYS },
      { contextValue: { token: tokens.admin } },
    );

    expect(body.singleResult).toEqual({ data: JOINED });
  });

  test('a representation opens only what the caller may see, and its other fields count for nothing', async () => {
    const of = (name) => [
      { __typename: 'Organization', id: `org_${name}`, name: 'Forged', privateMetadata: { forged: true } },
      { __typename: 'Customer', key: `org_${name}` },
      { __typename: 'Invoice', id: `clerk:stmt_pa_${name}` },
      { __typename: 'BillingSubscription', id: `clerk:csub_${name}` },
      { __typename: 'User', id: `user_admin_${name}` },
    ];
    const all = [...of('acme'), ...of('other')];

    const { data, errors } = await ask(ENTITIES, { all }, tokens.admin);

    expect(errors).toBeUndefined();
    expect(data._entities).toEqual([
      { ...all[0], name: 'acme Inc', privateMetadata: null, customer: { key: 'org_acme' } },
      ...all.slice(1, 5),
      ...Array(5).fill(null),
    ]);
    expect((await ask(ENTITIES, { all })).data._entities).toEqual(Array(10).fill(null));
  });

  test('has the usual credentials and limits, and no field of the team', async () => {
    const many = Array(20_000).fill({ __typename: 'User', id: '1' });
    const paged =
      'query ($all: [_Any!]!) { _entities(representations: $all) { ... on User { sessions { totalCount } } } }';

    expect((await ask('{ __typename }', {}, 'no-such-key')).status).toBe(401);
    expect((await ask(paged, { all: many })).errors[0].extensions.limit).toBe('TOLLGRAPH_MAX_QUERY_NODES');
    expect((await ask(ENTITIES, { all: [{ __typename: 'Session', id: '1' }] })).errors[0].message).toMatch(
      /^Representation 0 needs a `__typename` among User, /,
    );
    expect(codesOf(await ask('{ project(slug: "rocket") { name } }'))).toEqual(['GRAPHQL_VALIDATION_FAILED']);
    expect(codesOf(await server.request('{ _service { sdl } }'))).toEqual(['GRAPHQL_VALIDATION_FAILED']);
  });

  test('takes subscriptions', async () => {
    const socket = server.socket(tokens.admin, { url: `${server.url.replace('http', 'ws')}/subgraph` });

    const state = await socket.subscribe('subscription { billingState { key organization { name } } }');

    expect(await state.take(1)).toEqual([{ key: 'org_acme', organization: { name: 'acme Inc' } }]);
  });

  test('is off unless configured', async () => {
    const plain = await startServer();

    expect((await plain.post('/subgraph', '{"query":"{ __typename }"}')).status).toBe(404);
  });
});
