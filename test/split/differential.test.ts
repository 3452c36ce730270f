import { describe, expect, test } from 'vitest';
import { apiSchema } from '../../cli/app.js';
import { applyCatalog } from '../catalog/support.js';
import { seededRandom } from '../faults/callers.js';
import { company } from '../support/clerk.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import { onServer } from '../support/databases.js';
import { ADMIN_KEY, startServer } from '../support/server.js';
import { generateQuery, KNOWN_VALUES, outcomeOf } from './generated-queries.js';

const QUERIES = Number(process.env.DIFFERENTIAL_QUERIES || 150);

async function fill(server) {
  const rateCards = [
    { key: 'base', name: 'Base', billingCadence: 'P1M', price: { type: 'flat', amount: '30' } },
    { key: 'sso', name: 'SSO', featureKey: 'sso', entitlementTemplate: { type: 'boolean' } },
    {
      key: 'calls',
      name: 'Calls',
      featureKey: 'calls',
      billingCadence: 'P1M',
      price: { type: 'unit', amount: '0.01' },
      entitlementTemplate: { type: 'metered', issueAfterReset: 100 },
    },
  ];
  const plan = {
    currency: 'USD',
    billingCadence: 'P1M',
    phases: [{ key: 'default', name: 'Default', rateCards }],
  };
  await applyCatalog(server, {
    meters: [{ slug: 'calls', eventType: 'call', aggregation: 'COUNT' }],
    features: [
      { key: 'calls', name: 'Calls', meterSlug: 'calls' },
      { key: 'sso', name: 'SSO' },
    ],
    plans: [
      { ...plan, key: 'pro', name: 'Pro', soldAs: [{ provider: 'clerk', externalId: 'pro' }] },
      { ...plan, key: 'secret', name: 'Secret', private: true },
    ],
  });
  await server.deliver(...company('acme').history, ...company('other').history);
  await server.mutate(
    'mutation { subscriptionCreate(input: { customerKey: "user_admin_acme", planKey: "secret" }) { userErrors { message } } }',
  );
  await server.settle();
  return [
    ADMIN_KEY,
    ADMIN_KEY,
    ADMIN_KEY,
    await server.token('user_admin_acme', { organizationId: 'org_acme', role: 'admin' }),
    await server.token('user_member_acme'),
    await portalToken(server, 'org_acme'),
    await serviceKey(server, 'billing:read'),
    await serviceKey(server, 'identity:read'),
    null,
  ];
}

test('a field is answered when one of its repeats is skipped, over HTTP and sockets', async () => {
  const server = await startServer({}, { split: onServer });
  await server.deliver(...company('acme').history);
  const query = `query ($no: Boolean = false) {
    customer(key: "org_acme") { organization { name @include(if: $no) name members: memberships { totalCount @skip(if: true) totalCount } } }
  }`;
  const expected = { customer: { organization: { name: 'acme Inc', members: { totalCount: 2 } } } };

  expect(await server.query(query)).toEqual(expected);
  expect(await server.socket().query(query)).toEqual({ data: expected });
});

describe('generated queries', () => {
  test('get the same answer from the shortcut for known queries as from Apollo', async () => {
    const server = await startServer({}, { split: false });
    const tokens = await fill(server);
    const random = seededRandom(1);

    for (let count = 0; count < QUERIES; count++) {
      const [query, token] = [generateQuery(apiSchema(), random, KNOWN_VALUES), random.pick(tokens)];
      const first = await server.request(query, {}, token);
      expect(JSON.stringify(first.errors ?? []), query).not.toMatch(/GRAPHQL_|INTERNAL/);
      expect({ ...outcomeOf(await server.request(query, {}, token)), status: 200 }, query).toEqual({
        ...outcomeOf(first),
        status: first.status,
      });
    }
  });

  test.runIf(onServer)('get the same answer in one process as split', { timeout: 300_000 }, async () => {
    const whole = await startServer({}, { split: false });
    const tokens = await fill(whole);
    const split = await startServer({ DATABASE_URL: whole.environment.DATABASE_URL }, { split: true });
    const random = seededRandom(2);
    const seen = { withData: 0, withErrors: 0 };

    for (let count = 0; count < QUERIES; count++) {
      const [query, token] = [generateQuery(apiSchema(), random, KNOWN_VALUES), random.pick(tokens)];
      const expected = outcomeOf(await split.request(query, {}, token));
      expect(
        outcomeOf(await whole.request(query, {}, token)),
        `${query}\nas caller ${tokens.indexOf(token)}`,
      ).toEqual(expected);
      if (expected.data) seen.withData++;
      if (expected.failed) seen.withErrors++;
    }
    expect(Math.min(seen.withData, seen.withErrors)).toBeGreaterThan(QUERIES / 10);
  });
});
