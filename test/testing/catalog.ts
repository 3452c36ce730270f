export const PROVIDERS = ['stripe', 'polar', 'spaire', 'airwallex', 'clerk'];

const everywhere = (...ids) =>
  PROVIDERS.flatMap((provider) => ids.map((externalId) => ({ provider, externalId, checkout: true })));

const plan = (key, name, amount, perSeat, ...ids) => ({
  key,
  name,
  currency: 'USD',
  billingCadence: 'P1M',
  soldAs: everywhere(...ids),
  phases: [
    {
      key: 'default',
      name: 'Default',
      rateCards: [
        { key: 'fee', name: 'Fee', perSeat, billingCadence: 'P1M', price: { type: 'flat', amount } },
        { key: 'sso', name: 'SSO', featureKey: 'sso', entitlementTemplate: { type: 'boolean' } },
      ],
    },
  ],
});

/** Two plans and a pack, which every provider sells. */
export const catalog = ({ proAmount = '19.99' } = {}) => ({
  meters: [{ slug: 'calls', name: 'Calls', eventType: 'call', aggregation: 'COUNT' }],
  features: [
    { key: 'sso', name: 'SSO' },
    { key: 'calls', name: 'Calls', meterSlug: 'calls' },
  ],
  plans: [
    plan('pro', 'Pro <b>&', proAmount, false, 'pro', 'pro_yearly', 'pro_lifetime'),
    plan('team', 'Team', '10', true, 'team'),
  ],
  packs: [
    {
      key: 'calls',
      name: '100 calls',
      featureKey: 'calls',
      amount: 100,
      soldAs: everywhere('calls').filter(({ provider }) => provider !== 'clerk'),
    },
  ],
});
