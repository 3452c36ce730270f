import { getNamedType, isLeafType, isRequiredArgument } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiSchema } from '../../cli/app.js';
import { subgraphs } from '../../cli/subgraphs.js';
import { SCOPES } from '../../platform/access/caller.js';
import { everyCaller } from '../access/callers.js';
import * as airwallex from '../airwallex/payloads.js';
import { applyCatalog } from '../catalog/support.js';
import { tangledHistory } from '../polar/history.js';
import * as stripe from '../stripe/payloads.js';
import { company } from '../support/clerk.js';
import { apiKey } from '../support/credentials.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';

// Each caller asks each root field for everything that can be reached from it, on private and mirrored data.

const PRIVATE_METADATA = 'for backends';
const SUBJECT_KEY = 'a-subject-key';
const REFUSALS = ['FORBIDDEN', 'UNAUTHENTICATED', 'BAD_USER_INPUT'];

const schema = apiSchema();
const entityNames = new Set(subgraphs.flatMap(({ built }) => [...built.references.keys()]));
const reached = new Set();
let server, callers, values;

const fee = (key) => ({ key, name: key, billingCadence: 'P1M', price: { type: 'flat', amount: '5' } });
const plan = (key, rest) => ({
  key,
  name: key,
  currency: 'USD',
  billingCadence: 'P1M',
  private: true,
  phases: [
    {
      key: 'default',
      name: 'Default',
      rateCards: [
        fee('base'),
        {
          key: 'tokens',
          name: 'Tokens',
          type: 'usage_based',
          featureKey: 'tokens',
          billingCadence: 'P1M',
          price: { type: 'unit', amount: '1' },
          entitlementTemplate: { type: 'metered', issueAfterReset: 10 },
        },
      ],
    },
  ],
  ...rest,
});

beforeAll(async () => {
  server = await startSharedServer({
    ...WEBHOOK_SECRETS,
    TOLLGRAPH_MAX_QUERY_DEPTH: '40',
    TOLLGRAPH_MAX_QUERY_NODES: String(Number.MAX_SAFE_INTEGER),
    TOLLGRAPH_MAX_QUERY_TOKENS: '100000',
  });
  const mutate = (field, selection = '') =>
    server.mutate(`mutation { ${field} { ${selection} userErrors { message } } }`);
  await applyCatalog(server, {
    meters: [{ slug: 'tokens', eventType: 'tokens', aggregation: 'COUNT' }],
    features: [{ key: 'tokens', name: 'Tokens', meterSlug: 'tokens' }],
    addons: [
      { key: 'extra', name: 'Extra', currency: 'USD', instanceType: 'single', rateCards: [fee('extra')] },
    ],
    plans: [plan('deal', { addons: [{ key: 'extra', fromPlanPhase: 'default' }] }), plan('other_deal')],
    coupons: [{ code: 'DEAL', amountOff: '0.5', currency: 'USD', duration: 'forever' }],
  });
  await server.deliver(...company('acme').history, ...company('other').identity);
  await deliverFrom(server, 'polar', ...tangledHistory);
  await deliverFrom(server, 'stripe', ...stripe.purchase());
  await deliverFrom(server, 'airwallex', ...airwallex.purchase());
  await mutate(`customerUpsert(input: { key: "org_acme", subjectKeys: ["${SUBJECT_KEY}"] })`);
  const { subscription } = await mutate(
    'subscriptionCreate(input: { customerKey: "org_acme", planKey: "deal", couponCode: "DEAL" })',
    'subscription { id }',
  );
  await mutate(`subscriptionAddonSet(input: { id: "${subscription.id}", addonKey: "extra", quantity: 1 })`);
  await mutate('grantCreate(input: { customerKey: "org_acme", featureKey: "tokens", amount: 5 })');
  await sendUsage(server, { type: 'tokens', subject: SUBJECT_KEY });
  const key = await apiKey(server, { customerKey: 'org_acme' });
  await server.settle();
  callers = await everyCaller(server);

  // A root field that takes an id is asked for the ids that its list has.
  const idsOf = async (list) =>
    (await server.query(`{ ${list}(first: 100) { nodes { id } } }`))[list].nodes.map(({ id }) => id);
  values = {
    customerKey: ['org_acme'],
    featureKey: ['tokens'],
    meterSlug: ['tokens'],
    slug: ['tokens'],
    'customer.key': ['org_acme', 'org_2'],
    'plan.key': ['deal', 'pro'],
    'addon.key': ['extra'],
    'feature.key': ['tokens'],
    'apiKeyVerification.key': [key.secret],
    'grant.id': (
      await server.query(
        '{ entitlement(customerKey: "org_acme", featureKey: "tokens") { grants { nodes { id } } } }',
      )
    ).entitlement.grants.nodes.map(({ id }) => id),
    'subscriptionChangePreview.input': [{ id: subscription.id, planKey: 'other_deal' }],
    'subscriptionAddonPreview.input': [{ id: subscription.id, addonKey: 'extra', quantity: 0 }],
    'subscriptionQuantityPreview.input': [{ id: subscription.id, quantity: 1 }],
    'couponRedemptions.code': ['DEAL'],
    'invoiceSimulation.input': [{ customerKey: 'org_acme', lines: [{ name: 'One', unitAmount: '1' }] }],
  };
  const roots = schema.getQueryType().getFields();
  for (const { name, args } of Object.values(roots)) {
    const list = roots[name.replace(/Delivery$/, 'Deliverie') + 's'];
    if (list && args.some((argument) => argument.name === 'id'))
      values[`${name}.id`] = (await idsOf(list.name)).slice(-4);
  }
});

afterAll(() => server.stop());

const literalOf = (value) => JSON.stringify(value).replaceAll(/"(\w+)":/g, '$1:');

/** Each way to call a field. There is none if a required argument has no known value. */
function callsOf(field) {
  const extra = { apiKeyVerification: ['featureKey: "tokens"'], meterQuery: ['', 'groupBy: "subject"'] };
  const calls = field.args
    .filter(isRequiredArgument)
    .reduce(
      (starts, { name }) =>
        starts.flatMap((start) =>
          (values[`${field.name}.${name}`] ?? values[name] ?? []).map(
            (value) => `${start} ${name}: ${literalOf(value)}`,
          ),
        ),
      extra[field.name] ?? [''],
    );
  return calls.map((args) => (args ? `${field.name}(${args})` : field.name));
}

/** Every field of every type that `root` leads to. A type is opened where it is first met, and has its leaves elsewhere. */
function selectionOf(root) {
  const branchesOf = (type) =>
    Object.values(type.getFields()).filter(
      (field) => !isLeafType(getNamedType(field.type)) && field.name !== 'edges',
    );
  const openedBy = new Map([[root, null]]);
  for (const type of openedBy.keys()) {
    for (const field of branchesOf(type))
      if (!openedBy.has(getNamedType(field.type)) && callsOf(field).length > 0)
        openedBy.set(getNamedType(field.type), field);
  }
  const select = (type, isOpen) => {
    const branches = branchesOf(type).filter(({ name }) => isOpen || name === 'nodes');
    const parts = branches.flatMap((field) => {
      const inner = getNamedType(field.type);
      return callsOf(field)
        .slice(0, 1)
        .map((call) => `${call} ${select(inner, isOpen && openedBy.get(inner) === field)}`);
    });
    return `{ ...${type.name} ${parts.join(' ')} }`;
  };
  const fragments = [...openedBy.keys()].map((type) => {
    const leaves = Object.values(type.getFields()).filter((field) => isLeafType(getNamedType(field.type)));
    return `fragment ${type.name} on ${type.name} { __typename ${leaves.flatMap((field) => callsOf(field).slice(0, 1)).join(' ')} }`;
  });
  return { selection: select(root, true), fragments: fragments.join('\n') };
}

function noteReached(value) {
  if (typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value)) {
    if ([inner].flat().some((each) => entityNames.has(each?.__typename)))
      reached.add(`${value.__typename}.${name}`);
    noteReached(inner);
  }
}

function check({ name, is }, query, data, errors = []) {
  const faults = errors.filter(({ extensions }) => !REFUSALS.includes(extensions.code) || extensions.limit);
  expect(faults, `${name}, ${query}`).toEqual([]);
  // An error with no path is about the query, which then has not run.
  expect(
    errors.filter(({ path }) => !path),
    `${name}, ${query}`,
  ).toEqual([]);
  const text = JSON.stringify(data ?? null);
  if (!is.includes('identity:read')) expect(text, `${name}, ${query}`).not.toContain(PRIVATE_METADATA);
  if (!SCOPES.some((scope) => is.includes(scope)))
    expect(text, `${name}, ${query}`).not.toContain(SUBJECT_KEY);
  noteReached(data);
}

const objectFieldsOf = (root) =>
  Object.values(root.getFields()).filter(({ type }) => !isLeafType(getNamedType(type)));

test.each(objectFieldsOf(schema.getQueryType()))(
  'nothing under Query.$name fails or leaks',
  async (field) => {
    const { selection, fragments } = selectionOf(getNamedType(field.type));
    const calls = callsOf(field).map((call, index) => `r${index}: ${call} { ...Whole }`);
    if (calls.length === 0) return;
    const query = `{ ${calls.join(' ')} } fragment Whole on ${getNamedType(field.type)} ${selection} ${fragments}`;
    for (const caller of callers) {
      const { data, errors } = await server.request(query, {}, caller.token);
      check(caller, field.name, data, errors);
    }
  },
);

test.each(['billingEvents', 'identityEvents', 'catalogEvents'])(
  'nothing under Subscription.%s fails or leaks',
  async (name) => {
    const { selection, fragments } = selectionOf(
      getNamedType(schema.getSubscriptionType().getFields()[name].type),
    );
    for (const caller of callers) {
      const socket = server.socket(caller.token);
      const {
        values: events,
        errors,
        stop,
      } = await socket.subscribe(`subscription { ${name}(after: "0") ${selection} } ${fragments}`);
      // The replay is over when a round trip brings nothing more.
      for (let quiet = 0; quiet < 5;) {
        const count = events.length;
        await socket.query('{ clock { now } }');
        quiet = events.length === count ? quiet + 1 : 0;
      }
      stop();
      check(caller, name, events, errors);
    }
  },
);

test('the data has something behind the references that cross subgraphs', () => {
  expect([...reached]).toEqual(
    expect.arrayContaining([
      'BillingSubscription.plan',
      'SubscriptionItem.plan',
      'SubscriptionAddon.addon',
      'SubscriptionRateCard.feature',
      'Entitlement.feature',
      'Customer.organization',
      'Organization.customer',
      'User.customer',
      'Consumer.customer',
      'PortalToken.customer',
      'ApiKeyVerification.customer',
      'BillingEvent.customer',
      'IdentityEvent.user',
      'CatalogEvent.plan',
    ]),
  );
});
