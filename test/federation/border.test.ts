import { GraphQLError } from 'graphql';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { apiSchema } from '../../cli/app.js';
import { examine } from '../../cli/doctor/examine.js';
import { clerkEvent } from '../support/clerk.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import { SUBGRAPH_SECRET } from '../support/deployment.js';
import { ADMIN_KEY, NOW, startSharedServer } from '../support/server.js';
import { acme, codesOf, composeTeam, fileWith, fill, LINK, startTeamSubgraph } from './support.js';

const TIMEOUT = 2000;

/** It points at whatever it is asked to, and repeats whatever it is told. */
const CARELESS = `${LINK}
  scalar JSON
  interface Noted { note: String }
  type Organization implements Noted @key(fields: "id") {
    id: ID!
    name: String @external
    privateMetadata: JSON @external
    customer: Customer @external
    note: String
    required: String!
    failing(code: String): String
    failingHard(code: String): String!
    told: String @requires(fields: "name privateMetadata")
    toldOfBilling: String @requires(fields: "customer { email }")
    memberships(role: String, first: Int, last: Int, after: String, before: String): MembershipConnection @external
    toldOfAll: String @requires(fields: "memberships { totalCount }")
    toldOfAdmins: String @requires(fields: "memberships(role: \\"org:admin\\") { totalCount }")
    toldOfSso: String @requires(fields: "customer { entitlement(featureKey: \\"sso\\") { hasAccess } }")
    toldOfAudit: String @requires(fields: "customer { entitlement(featureKey: \\"audit\\") { hasAccess } }")
    premium: String @entitled(feature: "sso")
    neighbor(id: ID!): Organization
  }
  type User @key(fields: "id") { id: ID! note: String primaryEmail: String @external told: String @requires(fields: "primaryEmail") }
  type MembershipConnection @external { totalCount: Int! }
  type Entitlement @external { hasAccess: Boolean! }
  type Customer @key(fields: "key") {
    key: String! note: String email: String @external entitlement(featureKey: String!): Entitlement @external
  }
  type Plan @key(fields: "id") { id: ID! note: String key: String! @external told: String @requires(fields: "key") }
  type Money @external { amount: Decimal! }
  scalar Decimal
  type Invoice @key(fields: "id") { id: ID! note: String total: Money! @external told: String @requires(fields: "total { amount }") }
  enum SubscriptionStatus { SUBSCRIPTION_STATUSES }
  type BillingSubscription @key(fields: "id") {
    id: ID! note: String status: SubscriptionStatus! @external told: String @requires(fields: "status")
  }
  type Card implements Noted @key(fields: "board { id } number") {
    board: Board!
    number: Int!
    note: String @entitled(feature: "sso")
    price: Int! @entitled(feature: "sso")
    broken: String
    owner: Organization
  }
  type Board { id: ID! }
  union Anything = Organization | User | Customer | Plan | Invoice | BillingSubscription | Card
  type Holder { organization: Organization! }
  type Query {
    point(type: String!, id: ID!): Anything
    org(id: ID!): Organization
    orgs(ids: [ID!]!): [Organization!]
    held(id: ID!): Holder
    provided(id: ID!): Organization @provides(fields: "name")
    noted: [Noted]
    cards(first: Int): [Card!]
    report: String @entitled(feature: "sso")
  }
  type Mutation {
    touch(id: ID!, apiKey: String): Organization
    export: String @entitled(feature: "sso")
  }`.replace('type Board {', 'type Board @federation__shareable {');

const LABELS = `${LINK}
  type Board @federation__shareable { id: ID! }
  type Card @key(fields: "board { id } number") {
    board: Board!
    number: Int!
    note: String @external
    broken: String @external
    mended: String @requires(fields: "broken")
    label: String
    shout: String @requires(fields: "note")
  }
  type Organization @key(fields: "id") { id: ID! label: String }`;

const note = ({ id, key }) => `note on ${id ?? key}`;
const told = (entity) => JSON.stringify({ ...entity, __typename: undefined });
const fail = ({ id }, { code }) => {
  throw new GraphQLError(`Secret about ${id}`, { extensions: { code, stacktrace: ['at db.js'] } });
};
const org = (_, { id }) => ({ id });
const card = {
  __typename: 'Card',
  board: { id: 'b' },
  number: 7,
  note: 'a paid note',
  price: 5,
  broken: () => fail({ id: 'a card' }, { code: 'CONFLICT' }),
  owner: { id: 'org_acme' },
};

let server, team, labels, tokens, privatePlanId;

beforeAll(async () => {
  const statuses = apiSchema().getType('SubscriptionStatus').getValues();
  const sdl = CARELESS.replace('SUBSCRIPTION_STATUSES', statuses.map(({ name }) => name).join(' '));
  team = await startTeamSubgraph(sdl, {
    Organization: {
      note,
      told,
      toldOfBilling: told,
      toldOfAll: told,
      toldOfAdmins: told,
      toldOfSso: told,
      toldOfAudit: told,
      required: note,
      premium: note,
      failing: fail,
      failingHard: fail,
      neighbor: org,
    },
    ...Object.fromEntries(
      ['User', 'Plan', 'Invoice', 'BillingSubscription'].map((name) => [name, { note, told }]),
    ),
    Customer: { note },
    Card: { __resolveReference: () => card },
    Query: {
      point: (_, { type, id }) => ({ __typename: type, id, key: id }),
      org,
      orgs: (_, { ids }) => ids.map((id) => ({ id })),
      held: (_, { id }) => ({ organization: { id } }),
      provided: (_, { id }) => ({ id, name: 'A stale copy' }),
      noted: () => [card, { __typename: 'Organization', id: 'org_other' }],
      cards: () => [card],
      report: () => 'the report',
    },
    Mutation: { touch: org, export: () => 'done' },
  });
  labels = await startTeamSubgraph(LABELS, {
    Card: {
      label: ({ board, number }) => `${board.id}-${number}`,
      mended: () => 'mended',
      shout: (given) => `${given.note}!`,
    },
    Organization: { label: ({ id }) => `label of ${id}` },
  });
  server = await startSharedServer({
    TOLLGRAPH_SUPERGRAPH: fileWith(composeTeam({ team: sdl, labels: LABELS }).supergraphSdl),
    TOLLGRAPH_SUBGRAPH_TEAM_URL: team.url,
    TOLLGRAPH_SUBGRAPH_LABELS_URL: labels.url,
    TOLLGRAPH_SUPERGRAPH_TIMEOUT_MS: String(TIMEOUT),
    TOLLGRAPH_SUPERGRAPH_MAX_REPLY_BYTES: '100000',
  });
  tokens = await fill(server);
  privatePlanId = (await server.query('{ plan(key: "secret") { id } }')).plan.id;
});
beforeEach(() => void [team.reset(), labels.reset()]);
afterAll(() => Promise.all([server?.stop(), team?.stop(), labels?.stop()]));

const asMember = (query, variables) => server.request(query, variables, tokens.member);
const reply = (body) => (response) => response.end(JSON.stringify(body));

describe('what a subgraph is told', () => {
  test("the caller's credential, the verified caller, and a secret that opens nothing else", async () => {
    const body = JSON.stringify({ query: '{ viewer { organization { note label } } }' });
    const forged = {
      'x-tollgraph-caller': '{"kind":"backend"}',
      'x-tollgraph-secret': 'mine',
      cookie: 'a=b',
    };

    await server.post('/graphql', body, { authorization: `Bearer ${tokens.member}`, ...forged });

    const [{ headers }] = team.requests;
    expect(headers.authorization).toBe(`Bearer ${tokens.member}`);
    expect(headers.cookie).toBeUndefined();
    expect(JSON.parse(headers['x-tollgraph-caller'])).toMatchObject({
      kind: 'user',
      userId: 'user_member_acme',
      customerKey: 'org_acme',
      memberOf: ['org_acme'],
      adminOf: [],
    });
    const secret = headers['x-tollgraph-secret'];
    expect(secret).toMatch(/^[0-9a-f]{64}$/);
    expect([SUBGRAPH_SECRET, ADMIN_KEY, labels.requests[0].headers['x-tollgraph-secret']]).not.toContain(
      secret,
    );
    expect((await server.request('{ __typename }', {}, secret)).status).toBe(401);
  });

  test('every kind of caller, over HTTP and a socket', async () => {
    const [key, portal] = [await serviceKey(server, 'billing:read'), await portalToken(server, 'org_acme')];

    await server.query('{ cards { number } }', {}, null);
    await server.query('{ cards { number } }', {}, key);
    await server.socket(portal).query('{ cards { number } }');

    expect(
      team.requests.map(({ headers }) => [headers.authorization, JSON.parse(headers['x-tollgraph-caller'])]),
    ).toMatchObject([
      [undefined, { kind: 'anonymous' }],
      [`Bearer ${key}`, { kind: 'backend', scopes: ['billing:read'] }],
      [`Bearer ${portal}`, { kind: 'customer', customerKey: 'org_acme' }],
    ]);
  });

  test("nothing, when an operation has only Tollgraph's fields", async () => {
    await server.query('query A { viewer { organization { name } } }', {}, tokens.member);

    expect([...team.requests, ...labels.requests]).toEqual([]);
  });

  test('nothing about an entity that one of our subgraphs names and its owner hides', async () => {
    const key = await serviceKey(server, 'billing:read');

    const { data } = await server.request(
      '{ customer(key: "org_acme") { note organization { note } } }',
      {},
      key,
    );

    expect(data.customer.note).toBe('note on org_acme');
    expect(data.customer.organization?.note ?? null).toBeNull();
    expect(team.heard()).not.toContain('"__typename":"Organization"');
  });

  test("nothing about an entity that another team's subgraph has pointed at", async () => {
    const { data } = await asMember('{ orgs(ids: ["org_acme", "org_other"]) { label } }');

    expect(data).toEqual({ orgs: [{ label: 'label of org_acme' }] });
    expect(labels.heard()).not.toContain('org_other');
  });
});

describe('references', () => {
  const POINT = `query ($type: String!, $id: ID!) { point(type: $type, id: $id) {
    __typename
    ... on Organization { id note } ... on User { id note } ... on Customer { key note }
    ... on Plan { id note } ... on Invoice { id note } ... on BillingSubscription { id note }
  } }`;

  test('to what the caller may not see read exactly like those to nothing', async () => {
    const hidden = {
      Organization: 'org_other',
      User: 'user_admin_other',
      Customer: 'org_other',
      Plan: privatePlanId,
      Invoice: 'clerk:stmt_pa_other',
      BillingSubscription: 'clerk:csub_other',
    };
    for (const [type, id] of Object.entries(hidden)) {
      expect((await server.query(POINT, { type, id })).point).toMatchObject({
        __typename: type,
        note: `note on ${id}`,
      });
      for (const token of [tokens.admin, null])
        for (const variables of [
          { type, id },
          { type, id: 'nothing' },
        ])
          expect(await server.request(POINT, variables, token), type).toEqual({
            status: 200,
            data: { point: null },
          });
    }
  });

  test("follow the caller's role: a member sees the subscription, and not the invoice", async () => {
    const ask = async (type, id, token) => (await server.query(POINT, { type, id }, token)).point?.id;

    expect(await ask('BillingSubscription', 'clerk:csub_acme', tokens.member)).toBe('clerk:csub_acme');
    expect(await ask('Invoice', 'clerk:stmt_pa_acme', tokens.member)).toBeUndefined();
    expect(await ask('Invoice', 'clerk:stmt_pa_acme', tokens.admin)).toBe('clerk:stmt_pa_acme');
  });

  test.for([
    '{ org(id: "ID") { __typename } }',
    '{ org(id: "ID") { id } }',
    '{ org(id: "ID") { name customer { email } told label } }',
    '{ org(id: "ID") { id @skip(if: true) note } }',
    '{ org(id: "ID") { id: note _keyOfOrganization: note } }',
    '{ org(id: "ID") { ...F } } fragment F on Noted { note }',
    '{ orgs(ids: ["ID", "ID"]) { id } }',
    '{ held(id: "ID") { organization { id } } }',
    '{ provided(id: "ID") { name } }',
    '{ viewer { organization { neighbor(id: "ID") { note neighbor(id: "org_acme") { id } } } } }',
    '{ org(id: "ID") { failing(code: "CONFLICT") } }',
    '{ org(id: "ID") { failingHard(code: "CONFLICT") } }',
    '{ held(id: "ID") { organization { failingHard(code: "CONFLICT") } } }',
    'mutation { touch(id: "ID") { id name note } }',
  ])('%s tells nothing of a hidden organization, not even that it exists', async (query) => {
    const answerFor = async (id) =>
      JSON.stringify(await asMember(query.replaceAll('"ID"', `"${id}"`))).replace(
        /Request [\w-]+|"requestId":"[^"]*"/g,
        '',
      );

    const answer = await answerFor('org_other');

    expect(answer).toMatch(/^\{"status":200,.*"data":\{/);
    expect(answer).not.toMatch(/other|Organization"|stale/);
    expect(await answerFor('org_ghost')).toBe(answer);
  });

  test('a field of ours always comes from us, whatever the subgraph provides or adds', async () => {
    expect((await asMember('{ provided(id: "org_acme") { name } }')).data).toEqual({
      provided: { name: 'acme Inc' },
    });

    team.intercept = async (response, answer) => {
      const { data } = await answer();
      reply({ data: { org: { ...data.org, id: 'org_other', name: 'Forged', privateMetadata: {} } } })(
        response,
      );
    };
    expect((await asMember('{ org(id: "org_acme") { id name privateMetadata label } }')).data).toEqual({
      org: { id: 'org_acme', name: 'acme Inc', privateMetadata: null, label: 'label of org_acme' },
    });
  });

  test('in a push, they are judged for each subscriber', async () => {
    const query =
      'subscription { billingState { organization { neighbor(id: "org_other") { name note } } } }';
    const [ours, theirs] = await Promise.all(
      [tokens.admin, tokens.outsider].map((token) => server.socket(token).subscribe(query)),
    );

    expect(await ours.take(1)).toEqual([{ organization: { neighbor: null } }]);
    expect(await theirs.take(1)).toEqual([
      { organization: { neighbor: { name: 'other Inc', note: 'note on org_other' } } },
    ]);
    for (const { stop } of [ours, theirs]) stop();
  });

  test.for(['... on Board { __typename }', '__typename @include(if: true)', '...F'])(
    'an object of which only { %s } is asked is still there',
    async (selection) => {
      const fragment = selection === '...F' ? 'fragment F on Board { ... on Board { __typename } }' : '';

      expect(await server.query(`{ cards { board { ${selection} } } } ${fragment}`)).toEqual({
        cards: [{ board: { __typename: 'Board' } }],
      });
    },
  );

  test("a compound, nested key joins two of the team's subgraphs, and then ours", async () => {
    expect(await server.query('{ cards { label owner { name } } }', {}, tokens.member)).toEqual({
      cards: [{ label: 'b-7', owner: { name: 'acme Inc' } }],
    });
  });
});

describe('@requires', () => {
  test('is given what the caller would be given, and no more', async () => {
    const query = '{ organization(id: "org_acme") { told } }';
    const toldTo = async (token) => JSON.parse((await server.query(query, {}, token)).organization.told);

    expect(await toldTo(tokens.admin)).toEqual({ id: 'org_acme', name: 'acme Inc', privateMetadata: null });
    expect(team.heard()).not.toContain('for backends');
    expect((await toldTo(ADMIN_KEY)).privateMetadata).toEqual({ note: 'for backends' });
  });

  test('works on each of our types, and across our subgraphs', async () => {
    const { viewer } = await server.query(
      `{ viewer { user { primaryEmail told } organization { toldOfBilling customer { email } } customer {
        currentPlan { told } invoices { nodes { told total { amount } } } subscriptions { nodes { told } }
      } } }`,
      {},
      tokens.admin,
    );
    const { user, organization, customer } = viewer;

    expect(JSON.parse(user.told).primaryEmail).toBe(user.primaryEmail);
    expect(JSON.parse(organization.toldOfBilling).customer).toMatchObject(organization.customer);
    expect(JSON.parse(customer.currentPlan.told).key).toBe('pro');
    expect(JSON.parse(customer.invoices.nodes[0].told).total).toMatchObject({ amount: '20.00' });
    expect(JSON.parse(customer.subscriptions.nodes[0].told).status).toBe('ACTIVE');
  });

  test.for([
    'memberships(role: "org:admin") { totalCount } toldOfAll',
    'toldOfAll memberships(role: "org:admin") { totalCount }',
  ])("neither feeds nor is fed by a caller's arguments: %s", async (selection) => {
    const { viewer } = await server.query(`{ viewer { organization { ${selection} } } }`, {}, tokens.admin);

    expect(JSON.parse(viewer.organization.toldOfAll).memberships.totalCount).toBe(2);
    expect(viewer.organization.memberships).toEqual({ totalCount: 1 });
  });

  test('gives each field the arguments that it has asked with', async () => {
    const query =
      '{ viewer { organization { toldOfAll toldOfAdmins toldOfSso toldOfAudit toldOfBilling } } }';

    const { viewer } = await server.query(query, {}, tokens.admin);

    expect(Object.values(viewer.organization).map((text) => JSON.parse(text))).toMatchObject([
      { memberships: { totalCount: 2 } },
      { memberships: { totalCount: 1 } },
      { customer: { entitlement: { hasAccess: true } } },
      { customer: { entitlement: { hasAccess: false } } },
      { customer: expect.objectContaining({ email: expect.toBeOneOf([null, expect.any(String)]) }) },
    ]);
  });

  test.for([
    ['note', 'FORBIDDEN'],
    ['shout', 'FORBIDDEN'],
    ['broken', 'CONFLICT'],
    ['mended', 'CONFLICT'],
  ])('the loss of %s costs no field that does not require it', async ([field, code]) => {
    const result = await server.request(`{ cards { ${field} label } }`, {}, tokens.outsider);

    expect(result.data).toEqual({ cards: [{ [field]: null, label: 'b-7' }] });
    expect(codesOf(result)).toEqual([`cards.0.${field} ${code}`]);
    expect(labels.heard()).not.toContain(code);
  });

  test("can't be fed by a caller's aliases", async () => {
    const { data } = await asMember(
      '{ viewer { organization { id: name name: slug privateMetadata: name told note constructor: label } } }',
    );

    const { told: given, ...rest } = data.viewer.organization;
    expect(JSON.parse(given)).toEqual({ id: 'org_acme', name: 'acme Inc', privateMetadata: null });
    expect(rest).toEqual({
      id: 'acme Inc',
      name: acme.organization.slug,
      privateMetadata: 'acme Inc',
      constructor: 'label of org_acme',
      note: 'note on org_acme',
    });
  });
});

describe('@entitled', () => {
  const asOutsider = (query) => server.request(query, {}, tokens.outsider);

  test.for([
    ['{ report }', ['report']],
    ['mutation { export }', ['export']],
    [
      '{ viewer { organization { a: premium ...F note } } } fragment F on Organization { b: premium }',
      ['viewer.organization.a', 'viewer.organization.b'],
    ],
    ['{ org(id: "org_other") { premium } }', ['org.premium']],
    ['{ cards { number note } }', ['cards.0.note']],
    ['{ cards { shout } }', ['cards.0.shout']],
    ['{ noted { note } }', ['noted.0.note']],
  ])('%s is refused at the gateway', async ([query, paths]) => {
    const result = await asOutsider(query);

    expect(codesOf(result)).toEqual(paths.map((path) => `${path} FORBIDDEN`));
    expect(result.errors[0].extensions.feature).toBe('sso');
    expect(JSON.stringify(result.data) + labels.heard()).not.toContain('a paid note');
    expect(team.heard()).not.toMatch(/report|export|premium/);
    expect(codesOf(await asMember(query))).toEqual([]);
  });

  test('the fields beside it, and the same field of another type, are answered', async () => {
    expect(
      (await asOutsider('{ noted { note } viewer { organization { name note premium } } }')).data,
    ).toEqual({
      noted: [{ note: null }, { note: 'note on org_other' }],
      viewer: { organization: { name: 'other Inc', note: 'note on org_other', premium: null } },
    });
  });

  test('one that is declared non-null does not take its object with it', async () => {
    expect((await asOutsider('{ cards { number price } }')).data).toEqual({
      cards: [{ number: 7, price: null }],
    });
  });

  test("a portal token has its customer's features, and a caller with no customer has none", async () => {
    expect(await server.query('{ report }', {}, await portalToken(server, 'org_acme'))).toEqual({
      report: 'the report',
    });
    for (const token of [null, ADMIN_KEY, await server.token(acme.member.id)])
      expect(codesOf(await server.request('{ report }', {}, token))).toEqual(['report FORBIDDEN']);
  });
});

describe('errors', () => {
  const failing = (field) => asMember(`{ viewer { organization { name label ${field} } } }`);

  test('one with a code keeps its message and code, and nothing else', async () => {
    const { errors } = await failing('failing(code: "CONFLICT")');

    expect(errors).toMatchObject([
      { message: 'Secret about org_acme', path: ['viewer', 'organization', 'failing'] },
    ]);
    expect(errors[0].extensions).toEqual({ code: 'CONFLICT', subgraph: 'team' });
  });

  test.for(['failing', 'failing(code: "INTERNAL_SERVER_ERROR")', 'failingHard'])(
    'that of %s is logged and masked, and costs none of our fields',
    async (field) => {
      const result = await failing(field);

      expect(result.data.viewer.organization).toMatchObject({ name: 'acme Inc', label: 'label of org_acme' });
      expect(codesOf(result)).toEqual([`viewer.organization.${field.split('(')[0]} INTERNAL_SERVER_ERROR`]);
      expect(JSON.stringify(result)).not.toMatch(/Secret|db\.js/);
      const { requestId } = result.errors[0].extensions;
      expect(JSON.stringify(server.logs.filter((line) => line.requestId === requestId))).toContain(
        'Secret about',
      );
    },
  );

  test('a refusal of the whole request is shown as that, and not as an outage', async () => {
    const errors = [{ message: 'That is no colour.', extensions: { code: 'BAD_USER_INPUT' } }];
    team.intercept = (response) => reply({ errors })(response.writeHead(400));

    expect(await asMember('{ cards { number } }')).toMatchObject({ data: { cards: null }, errors });
  });

  test('one that a subgraph puts on a field of ours, or nowhere, is not shown', async () => {
    const extensions = { code: 'CONFLICT' };
    team.intercept = async (response, answer) => {
      const paths = [undefined, ['org', 'name'], ['viewer'], ['org', '__proto__', 'x']];
      reply({ ...(await answer()), errors: paths.map((path) => ({ message: 'Stray', path, extensions })) })(
        response,
      );
    };

    expect(await asMember('{ org(id: "org_acme") { name note } viewer { user { id } } }')).toEqual({
      status: 200,
      data: {
        org: { name: 'acme Inc', note: 'note on org_acme' },
        viewer: { user: { id: 'user_member_acme' } },
      },
    });
  });
});

describe('a subgraph in trouble', () => {
  const PAGE = '{ viewer { organization { name label required } } cards { number } }';

  async function expectOnlyItsFieldsLost(code = 'UNAVAILABLE') {
    const result = await asMember(PAGE);
    expect(result.data).toEqual({
      viewer: { organization: { name: 'acme Inc', label: 'label of org_acme', required: null } },
      cards: null,
    });
    expect(codesOf(result)).toEqual([`cards ${code}`, `viewer.organization.required ${code}`]);
    expect(JSON.stringify(result)).not.toMatch(/127\.0\.0\.1|Secret/);
  }

  test.for([
    ['hangs in the middle of a reply', (response) => response.write('{"data":')],
    ['drops the connection', (response) => response.destroy()],
    ['answers 500', (response) => response.writeHead(500).end('Secret')],
    ['redirects', (response) => response.writeHead(307, { location: labels.url }).end()],
    ['answers with a page', (response) => response.end('<html>Secret')],
    ['answers too much', reply({ data: { padding: 'x'.repeat(100_000) } })],
  ])('that %s costs only its own fields', async ([, intercept]) => {
    team.intercept = intercept;
    await expectOnlyItsFieldsLost();
  });

  test('that answers in another shape costs only its own fields', async () => {
    team.intercept = reply({ data: { cards: 5, _entities: [] } });
    await expectOnlyItsFieldsLost('INTERNAL_SERVER_ERROR');
  });

  test('is not sent a mutation twice, and the audit log has the failure and no secret', async () => {
    team.intercept = (response) => response.destroy();

    const result = await asMember('mutation { touch(id: "org_audited", apiKey: "hunter2") { id } }');

    expect(result.errors[0].message).toBe(
      'The team subgraph is unavailable. The mutation may have taken effect.',
    );
    expect(team.requests).toHaveLength(1);
    const { auditEntries } = await server.query(
      '{ auditEntries(action: "touch", first: 1) { nodes { outcome resources { id } } } }',
    );
    expect(auditEntries.nodes).toEqual([{ outcome: 'FAILED', resources: [{ id: 'org_audited' }] }]);
  });

  test('that is down breaks no stream, and a state is made whole when it is back', async () => {
    const socket = server.socket(tokens.admin);
    const events = await socket.subscribe(
      'subscription { identityEvents(types: ["organization.updated"]) { organization { slug required } } }',
    );
    const rename = (slug, at) =>
      server.deliver(clerkEvent('organization.updated', { ...acme.organization, slug, updated_at: at }));

    await team.stop();
    await expectOnlyItsFieldsLost();
    const state = await socket.subscribe('subscription { billingState { key note } }');
    await rename('during', NOW);
    await Promise.all([events.take(1), state.take(1)]);
    await team.start();
    await rename(acme.organization.slug, NOW + 1);

    expect(await events.take(2)).toEqual([
      { organization: { slug: 'during', required: null } },
      { organization: { slug: acme.organization.slug, required: 'note on org_acme' } },
    ]);
    expect(await state.take(2)).toEqual([
      { key: 'org_acme', note: null },
      { key: 'org_acme', note: 'note on org_acme' },
    ]);
    expect(socket.closes).toEqual([]);
    for (const { stop } of [events, state]) stop();
  });
});

test('doctor warns of a subgraph that answers to any secret, and fails on one that refuses its own', async () => {
  labels.intercept = (response) => response.writeHead(401).end();

  const findings = await examine(server.environment);

  expect(findings.filter(({ check }) => check.endsWith('subgraph'))).toMatchObject([
    { check: 'The labels subgraph', verdict: 'problem', detail: expect.stringContaining('answered 401') },
    {
      check: 'The team subgraph',
      verdict: 'warning',
      detail: expect.stringContaining('a wrong x-tollgraph-secret'),
    },
  ]);
});

describe('limits', () => {
  test.for([
    ['TOLLGRAPH_MAX_PAGE_SIZE', '{ cards(first: 101) { number } }'],
    [
      'TOLLGRAPH_MAX_QUERY_DEPTH',
      `{ org(id: "1") ${'{ neighbor(id: "1") '.repeat(15)}{ id }${' }'.repeat(15)} }`,
    ],
    [
      'TOLLGRAPH_MAX_QUERY_NODES',
      '{ cards(first: 100) { owner { memberships(first: 100) { nodes { user { sessions(first: 100) { totalCount } } } } } } }',
    ],
  ])("%s covers a team's fields, before it is asked", async ([limit, query]) => {
    expect((await asMember(query)).errors).toMatchObject([{ extensions: { limit } }]);
    expect(team.requests).toEqual([]);
  });

  test('the budget of work covers what it returns', async () => {
    team.intercept = reply({ data: { cards: Array(5000).fill({}) } });
    const aliases = Array.from({ length: 400 }, (_, index) => `a${index}: __typename`).join(' ');

    const { data, errors } = await asMember(`{ cards { ${aliases} } }`);

    expect([data, errors[0].extensions.limit]).toEqual([null, 'TOLLGRAPH_MAX_REQUEST_WORK']);
  });

  test('a list of entities is one call', async () => {
    await server.query('{ users { nodes { note } } }');

    expect(team.requests.map(({ variables }) => Object.values(variables).flat().length)).toEqual([4]);
  });
});
