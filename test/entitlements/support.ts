import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';

export const iso = (instant) => new Date(instant).toISOString();

export const VALUE = 'type hasAccess balance usage overage config currentUsagePeriod { from to }';
const ERRORS = 'userErrors { code field message }';

const mutation = (name, input, selection) =>
  `mutation ($input: ${input}!) { ${name}(input: $input) { ${selection} ${ERRORS} } }`;

export const CREATE = mutation('entitlementCreate', 'EntitlementCreateInput', `entitlement { ${VALUE} }`);
export const DELETE = mutation('entitlementDelete', 'EntitlementDeleteInput', `entitlement { ${VALUE} }`);
export const RESET = mutation('entitlementReset', 'EntitlementResetInput', `entitlement { ${VALUE} }`);
export const CONSUME = mutation(
  'entitlementConsume',
  'EntitlementConsumeInput',
  `allowed entitlement { ${VALUE} }`,
);
export const RESERVE = mutation(
  'entitlementReserve',
  'EntitlementReserveInput',
  `allowed reservation { id amount status expiresAt } entitlement { reserved ${VALUE} }`,
);
export const SETTLE = mutation(
  'reservationSettle',
  'ReservationSettleInput',
  `reservation { status settledAmount } entitlement { reserved ${VALUE} }`,
);
const ITEM = `allowed entitlement { totalAvailable ${VALUE} }`;
export const ALLOCATE = mutation('entitlementAllocate', 'EntitlementItemInput', ITEM);
export const RELEASE = mutation('entitlementRelease', 'EntitlementItemInput', ITEM);
export const GRANT = mutation('grantCreate', 'GrantCreateInput', 'grant { id balance }');
export const VOID = `mutation ($id: ID!, $effectiveAt: DateTime) {
  grantVoid(id: $id, effectiveAt: $effectiveAt) { grant { status balance } ${ERRORS} }
}`;

const meter = (slug, aggregation) => ({
  slug,
  aggregation,
  eventType: slug,
  ...(aggregation !== 'COUNT' && { valueProperty: '$.value' }),
});

const meters = [
  meter('tokens', 'SUM'),
  meter('calls', 'COUNT'),
  meter('seats', 'LATEST'),
  meter('visitors', 'UNIQUE_COUNT'),
];

/** Each meter has a feature and an event type of its own name. */
export const FEATURES = {
  meters,
  features: [
    ...meters.map(({ slug }) => ({ key: slug, name: slug, meterSlug: slug })),
    { key: 'sso', name: 'Single sign-on' },
    { key: 'limits', name: 'Limits' },
  ],
};

export const card = (featureKey, entitlementTemplate) => ({
  key: featureKey,
  name: featureKey,
  featureKey,
  entitlementTemplate,
});

export const tokensCard = (issueAfterReset, fields = {}) =>
  card('tokens', { type: 'metered', issueAfterReset, ...fields });

/** A monthly plan, which is also sold as Clerk's plan with its key for a slug. */
export const plan = (key, rateCards, fields = {}) => ({
  key,
  name: key,
  currency: 'USD',
  billingCadence: 'P1M',
  soldAs: [{ provider: 'clerk', externalId: key }],
  phases: [{ key: 'default', name: 'Default', rateCards }],
  ...fields,
});

export async function startWithCatalog(document = {}, settings = {}) {
  const server = await startSharedServer(settings);
  await applyCatalog(server, { ...FEATURES, ...document });
  return server;
}

/** Acts on one customer's entitlement to one feature, through the public API. */
export function entitlementOf(server, featureKey = 'tokens', customerKey = `customer_${randomUUID()}`) {
  const key = { customerKey, featureKey };
  const change = (operation, fields) => server.mutate(operation, { input: { ...key, ...fields } });
  const read = async (selection = VALUE, token = undefined) => {
    const query = `query ($customerKey: String!, $featureKey: String!) {
      entitlement(customerKey: $customerKey, featureKey: $featureKey) { ${selection} }
    }`;
    return (await server.query(query, key, token)).entitlement;
  };
  return {
    ...key,
    read,
    balance: async () => (await read('balance')).balance,
    create: async (fields) => (await change(CREATE, { type: 'METERED', ...fields })).entitlement,
    delete: async () => (await change(DELETE)).entitlement,
    reset: async (fields) => (await change(RESET, fields)).entitlement,
    grant: async (amount, fields) => (await change(GRANT, { amount, ...fields })).grant.id,
    void: (id, effectiveAt) => server.mutate(VOID, { id, effectiveAt }),
    consume: (amount, idempotencyKey = randomUUID()) => change(CONSUME, { amount, idempotencyKey }),
    reserve: (amount, fields) => change(RESERVE, { amount, idempotencyKey: randomUUID(), ...fields }),
    settle: ({ reservation }, amount) => server.mutate(SETTLE, { input: { id: reservation.id, amount } }),
    allocate: (itemKey) => change(ALLOCATE, { itemKey }),
    release: (itemKey) => change(RELEASE, { itemKey }),
    use: (value, time, fields) =>
      sendUsage(server, { type: featureKey, subject: customerKey, time, data: { value }, ...fields }),
    grantBalances: async () =>
      (await read('grants { nodes { balance } }')).grants.nodes.map(({ balance }) => balance).reverse(),

    /** The code and last path part of each reason why a mutation is refused. */
    async refusal(operation, fields) {
      const [payload] = Object.values(await server.query(operation, { input: { ...key, ...fields } }));
      return payload.userErrors.map(({ code, field }) => `${code} ${field.at(-1)}`);
    },

    /** The types of the events that members have been told about it. */
    async events() {
      await server.settle();
      const events = await server.runtime.events.read({ ownerKey: customerKey, audience: 'members' }, 1000);
      return events.filter(({ refs }) => refs.featureKey === featureKey).map(({ type }) => type);
    },
  };
}

/** Moves the test clock on, and gives the new time. */
export async function wait(server, milliseconds) {
  await server.advanceClock(server.runtime.clock.now() + milliseconds);
  return server.runtime.clock.now();
}

/** `tokens` and `calls` are then paid for in `credits`, and `projects` can be counted. */
export const withCredits = (costs = { calls: 5, tokens: '0.01' }) => ({
  ...FEATURES,
  features: [
    ...FEATURES.features,
    { key: 'projects', name: 'Projects' },
    {
      key: 'credits',
      name: 'Credits',
      pays: Object.entries(costs).map(([featureKey, cost]) => ({ featureKey, cost })),
    },
  ],
});

/** Gives a function that waits until `billingState` has pushed these fields of the entitlement. */
export async function watchState(server, { customerKey, featureKey }, selection) {
  const state = await server.socket().subscribe(
    `subscription ($customerKey: String, $featureKey: String!) {
      billingState(customerKey: $customerKey) { entitlement(featureKey: $featureKey) { ${selection} } }
    }`,
    { customerKey, featureKey },
  );
  return (fields) => expect.poll(() => state.values.at(-1)?.entitlement).toMatchObject(fields);
}
