import { expect, test } from 'vitest';
import { company } from '../support/clerk.js';
import { portalToken, serviceKey } from '../support/credentials.js';
import { startServer } from '../support/server.js';
import { fee, fullCatalog, simplePlan } from './fixtures.js';
import { applyCatalog } from './support.js';

const keysOf = ({ nodes }) => nodes.map(({ key }) => key);
const SUBSCRIBED =
  '{ customer(key: "org_acme") { subscriptions { nodes { plan { key version provider } } } } }';
const planOfAcme = async (server, token) =>
  (await server.query(SUBSCRIBED, {}, token)).customer.subscriptions.nodes[0].plan;

test('anyone sees the public plans with their add-ons and features, and nothing else', async () => {
  const server = await startServer();
  const stream = await server.socket(null).subscribe('subscription { catalogEvents { type key } }');
  await server.deliver(...company('acme').history);
  const unattached = { key: 'secret', name: 'Secret', instanceType: 'single', rateCards: [fee(1)] };
  await applyCatalog(server, { addons: [unattached] });
  await server.mutate(
    'mutation ($input: PlanCreateInput!) { planCreate(input: $input) { userErrors { message } } }',
    { input: simplePlan('draft') },
  );
  await applyCatalog(server, fullCatalog());

  const seen = await server.query(
    `{
      plans { nodes { key } } drafts: plans(status: DRAFT) { nodes { key } } yen: plans(currency: "jpy") { nodes { key } }
      addons { nodes { key } } features { nodes { key } }
      feature(key: "renders") { name unitCost meterGroupByFilters meter { slug } }
      private: plan(key: "partner") { id } draft: plan(key: "draft") { id } mirrored: plan(key: "pro") { id }
      addon(key: "secret") { id } audit: feature(key: "audit") { name }
    }`,
    {},
    null,
  );

  expect([seen.plans, seen.drafts, seen.yen, seen.addons, seen.features].map(keysOf)).toEqual([
    ['studio'],
    [],
    [],
    ['care', 'more_uploads'],
    ['limits', 'renders', 'support', 'uploads'],
  ]);
  expect(seen.feature).toEqual({ name: 'Rendering', unitCost: null, meterGroupByFilters: null, meter: null });
  expect(seen).toMatchObject({ private: null, draft: null, mirrored: null, addon: null, audit: null });
  expect((await stream.take(7)).map(({ key }) => key).sort()).toEqual([
    'care',
    'limits',
    'more_uploads',
    'renders',
    'studio',
    'support',
    'uploads',
  ]);

  const all = await server.query(
    '{ plans { nodes { key } } yen: plans(currency: "jpy") { nodes { key } } plan(key: "pro") { provider phases { key } } }',
  );
  expect([all.plans, all.yen].map(keysOf)).toEqual([['draft', 'partner', 'pro', 'studio'], ['partner']]);
  expect(all.plan).toEqual({ provider: 'CLERK', phases: [] });
});

test('a pricing page lists only what is on sale, and making a plan private hides its past', async () => {
  const server = await startServer();
  const read = () =>
    server.query('{ plans { nodes { version } } old: plan(key: "pro", version: 1) { status } }', {}, null);
  await applyCatalog(server, { plans: [simplePlan('pro')] });
  await applyCatalog(server, { plans: [simplePlan('pro', [fee(20)])] });
  expect(await read()).toEqual({ plans: { nodes: [{ version: 2 }] }, old: { status: 'ARCHIVED' } });

  await applyCatalog(server, { plans: [simplePlan('pro', [fee(20)], { private: true })] });
  expect(await read()).toEqual({ plans: { nodes: [] }, old: null });
});

test("a provider's subscribers are on the plan that is sold as theirs, and follow its changes", async () => {
  const server = await startServer();
  await server.deliver(...company('acme').history);
  const member = await server.token('user_member_acme');
  const sold = (key, externalId, amount = 1) => ({
    plans: [
      simplePlan(key, [fee(amount)], {
        private: true,
        soldAs: externalId ? [{ provider: 'clerk', externalId }] : [],
      }),
    ],
  });
  const mirrored = { key: 'pro', version: 1, provider: 'CLERK' };
  expect(await planOfAcme(server, member)).toEqual(mirrored);

  await applyCatalog(server, sold('team', 'pro'));
  expect(await planOfAcme(server, member)).toEqual({ key: 'team', version: 1, provider: 'NATIVE' });
  await applyCatalog(server, sold('team', 'cplan_pro', 2));
  expect(await planOfAcme(server, member)).toMatchObject({ key: 'team', version: 2 });

  const { plan } = await server.query('{ plan(key: "team") { id } }');
  await server.mutate(`mutation { planArchive(id: "${plan.id}") { userErrors { message } } }`);
  expect(await planOfAcme(server, member)).toMatchObject({ key: 'team', version: 2 });
  await applyCatalog(server, sold('business', 'cplan_pro'));
  expect(await planOfAcme(server, member)).toMatchObject({ key: 'business' });

  await applyCatalog(server, sold('team', null));
  await applyCatalog(server, sold('business', null));
  expect(await planOfAcme(server, member)).toEqual(mirrored);
});

test('customers see the private features that they have, and others do not', async () => {
  const server = await startServer();
  await server.deliver(...company('acme').history, ...company('other').identity);
  await applyCatalog(server, fullCatalog());
  await applyCatalog(server, { features: [{ key: 'beta', name: 'Beta' }] });
  await server.mutate(
    'mutation { entitlementCreate(input: { customerKey: "org_acme", featureKey: "beta", type: BOOLEAN }) { userErrors { message } } }',
  );
  await server.settle();
  const OWN = `{
    beta: entitlement(customerKey: "org_acme", featureKey: "beta") { feature { name } }
    audit: entitlement(customerKey: "org_acme", featureKey: "audit") { feature { name } }
  }`;

  for (const token of [
    await server.token('user_member_acme'),
    await portalToken(server, 'org_acme'),
    await serviceKey(server, 'entitlements:check'),
  ]) {
    expect(await server.query(OWN, {}, token)).toEqual({
      beta: { feature: { name: 'Beta' } },
      audit: { feature: { name: 'Audit trail' } },
    });
  }
  const stranger = await server.token('user_admin_other');
  expect(
    await server.query(
      '{ beta: feature(key: "beta") { name } audit: feature(key: "audit") { name } }',
      {},
      stranger,
    ),
  ).toEqual({ beta: null, audit: null });
});
