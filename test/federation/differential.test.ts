import { expect, onTestFinished, test } from 'vitest';
import { apiSchema } from '../../cli/app.js';
import { seededRandom } from '../faults/callers.js';
import { generateQuery, KNOWN_VALUES, outcomeOf } from '../split/generated-queries.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import { ADMIN_KEY, startServer } from '../support/server.js';
import { composeTeam, fileWith, fill, LINK, startTeamSubgraph } from './support.js';

const QUERIES = Number(process.env.DIFFERENTIAL_QUERIES || 40);

const KEYS = {
  User: 'id',
  Organization: 'id',
  Customer: 'key',
  Plan: 'id',
  BillingSubscription: 'id',
  Invoice: 'id',
};

/** Each entity's `self` goes to the team's subgraph, and points back at the same entity. */
const MIRROR = `${LINK} type Query { ping: Boolean }
  ${Object.entries(KEYS)
    .map(
      ([type, key]) =>
        `type ${type} @key(fields: "${key}") { ${key}: ${key === 'id' ? 'ID' : 'String'}! self: ${type} }`,
    )
    .join('\n')}`;

async function startJoined() {
  const self = (entity) => entity;
  const team = await startTeamSubgraph(
    MIRROR,
    Object.fromEntries(Object.keys(KEYS).map((type) => [type, { self }])),
  );
  onTestFinished(() => team.stop());
  const server = await startServer({
    TOLLGRAPH_SUPERGRAPH: fileWith(composeTeam({ team: MIRROR }).supergraphSdl),
    TOLLGRAPH_SUBGRAPH_TEAM_URL: team.url,
  });
  const people = Object.values(await fill(server));
  const programs = [
    await portalToken(server, 'org_acme'),
    await serviceKey(server, 'billing:read'),
    await serviceKey(server, 'identity:read'),
  ];
  return { server, tokens: [ADMIN_KEY, ADMIN_KEY, ADMIN_KEY, ...people, ...programs, null] };
}

test(
  "Tollgraph's fields get the same answer beside a team's, and behind one",
  { timeout: 600_000 },
  async () => {
    const { server, tokens } = await startJoined();
    const random = seededRandom(3);
    const ROOTS = [
      ['organization(id: "org_acme")', 'Organization'],
      ['user(id: "user_admin_acme")', 'User'],
      ['customer(key: "org_acme")', 'Customer'],
      ['plan(key: "pro")', 'Plan'],
      ['billingSubscription(id: "clerk:csub_acme")', 'BillingSubscription'],
      ['invoice(id: "clerk:stmt_pa_acme")', 'Invoice'],
    ];
    let found = 0;

    for (let count = 0; count < QUERIES; count++) {
      const token = random.pick(tokens);
      const ask = async (query) => outcomeOf(await server.request(query, {}, token));
      const context = `as caller ${tokens.indexOf(token)}: `;

      const query = generateQuery(apiSchema(), random, KNOWN_VALUES);
      const alone = await ask(query);
      expect(await ask(query.replace('{', '{ ping @skip(if: true)')), context + query).toEqual(alone);

      const [root, typeName] = random.pick(ROOTS);
      const inner = generateQuery(apiSchema(), random, KNOWN_VALUES, apiSchema().getType(typeName));
      const within = (before, after) =>
        inner.replace(/\{.*/, (selection) => `{ ${before} ${selection} ${after} }`);
      const direct = await ask(within(`it: ${root}`, ''));
      const behind = await ask(within(`outer: ${root} { it: self`, '}'));
      if (!direct.data?.it) continue;
      found++;
      const errors = behind.errors.map((error) => error.replace('outer.', ''));
      expect({ ...behind, data: behind.data.outer, errors }, `${context}${root} ${inner}`).toEqual(direct);
    }
    expect(found).toBeGreaterThan(QUERIES / 4);
  },
);
