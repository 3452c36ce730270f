import { applyCatalog } from '../catalog/support.js';

const plan = (key, name, rateCards, more) => ({
  key,
  name,
  currency: 'USD',
  billingCadence: 'P1M',
  selfService: true,
  phases: [{ key: 'default', name: 'Default', rateCards }],
  ...more,
});
const fee = (amount, more) => ({
  key: 'fee',
  name: 'Fee',
  billingCadence: 'P1M',
  price: { type: 'flat', amount },
  ...more,
});
const gives = (featureKey, name, entitlementTemplate, more) => ({
  key: featureKey,
  name,
  featureKey,
  entitlementTemplate,
  ...more,
});
const tokens = (issueAfterReset, more) =>
  gives('tokens', 'Tokens', { type: 'metered', issueAfterReset }, more);
const projects = (limit) => gives('projects', 'Projects', { type: 'counted', limit });
const sso = gives('sso', 'Single sign-on', { type: 'boolean' });

/** A free plan, two that Tollgraph bills itself, and a pack. */
export const SHOP = {
  meters: [{ slug: 'tokens', eventType: 'completion', aggregation: 'SUM', valueProperty: '$.tokens' }],
  features: [
    { key: 'tokens', name: 'Tokens', meterSlug: 'tokens' },
    { key: 'projects', name: 'Projects' },
    { key: 'sso', name: 'Single sign-on' },
  ],
  plans: [
    plan('free', 'Free', [tokens(100), projects(1)], { default: true, selfService: false }),
    plan('pro', 'Pro', [fee('19.50'), tokens(5000), projects(10), sso]),
    plan('team', 'Team', [
      fee('30', { perSeat: true }),
      tokens(10_000, { perSeat: true }),
      projects(50),
      sso,
    ]),
  ],
  packs: [
    {
      key: 'tokens_1k',
      name: '1,000 tokens',
      featureKey: 'tokens',
      amount: 1000,
      price: '5',
      currency: 'USD',
    },
  ],
};

export const openShop = (server) => applyCatalog(server, SHOP);

export const subscribe = (server, customerKey, planKey) =>
  server.mutate(
    'mutation ($input: SubscriptionCreateInput!) { subscriptionCreate(input: $input) { userErrors { message } } }',
    { input: { customerKey, planKey } },
  );
