import { expect } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { portalToken } from '../support/credentials.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import { airwallexShop } from './airwallex.js';
import { polarShop } from './polar.js';
import { stripeShop } from './stripe.js';

export const APP = 'https://app.example.com';
export const SHOPS = ['stripe', 'polar', 'spaire', 'airwallex'];

const PROBLEMS = 'userErrors { code field message }';
const SUBSCRIPTION = 'subscription { id status endsAt quantity offerId plan { key } }';
const FIELDS = {
  checkoutCreate: ['CheckoutCreateInput', 'url'],
  billingPortalCreate: ['BillingPortalCreateInput', 'url'],
  stripePortalSessionCreate: ['StripePortalSessionCreateInput', 'session { url }'],
  stripeCheckoutSessionCreate: ['StripeCheckoutSessionCreateInput', 'session { url }'],
  subscriptionChange: ['SubscriptionChangeInput', SUBSCRIPTION],
  subscriptionQuantitySet: ['SubscriptionQuantitySetInput', SUBSCRIPTION],
  subscriptionCancel: ['SubscriptionCancelInput', SUBSCRIPTION],
  subscriptionUnscheduleCancellation: [null, SUBSCRIPTION],
  checkoutConfirm: [null, 'status customer { currentPlan { key } }'],
};

/** A mutation's document and variables. `given` is its input, or its id. */
export function operation(name, given) {
  const [inputType, selection] = FIELDS[name];
  const [type, argument] = inputType ? [inputType, 'input'] : ['ID', 'id'];
  return [
    `mutation ($given: ${type}!) { ${name}(${argument}: $given) { ${selection} ${PROBLEMS} } }`,
    { given },
  ];
}

export const codesOf = ({ userErrors }) =>
  userErrors.map(({ code, field }) => [code, field?.at(-1)].join(' ').trim());

export const idIn = (returnUrl) => new URL(returnUrl).searchParams.get('tollgraph_checkout');

const tokens = (issueAfterReset) => ({
  key: 'tokens',
  name: 'Tokens',
  featureKey: 'tokens',
  billingCadence: 'P1M',
  entitlementTemplate: { type: 'metered', issueAfterReset },
});

export const fee = (amount, rest) => ({
  key: 'fee',
  name: 'Fee',
  billingCadence: 'P1M',
  price: { type: 'flat', amount },
  ...rest,
});

const plan = (key, rateCards, rest) => ({
  key,
  name: key,
  currency: 'USD',
  billingCadence: 'P1M',
  phases: [{ key: 'main', name: 'Main', rateCards }],
  ...rest,
});

function catalogFor(shops) {
  const soldAs = (goods, checkout = true) =>
    shops.flatMap(({ name, idOf }) =>
      goods.map((good) => ({ provider: name, externalId: idOf(good), checkout })),
    );
  const pack = { name: 'Tokens', featureKey: 'tokens', amount: 500 };
  const trial = { key: 'trial', name: 'Trial', duration: 'P14D', rateCards: [tokens(50)] };
  return {
    meters: [{ slug: 'tokens', eventType: 'tokens', aggregation: 'COUNT' }],
    features: [{ key: 'tokens', name: 'Tokens', meterSlug: 'tokens' }],
    coupons: [{ code: 'HALF', percentOff: 50, duration: 'once' }],
    plans: [
      plan('free', [tokens(10)], { default: true }),
      plan('pro', [tokens(100)], { soldAs: soldAs(['pro', 'proYearly', 'lifetime']) }),
      plan('team', [{ ...tokens(1000), perSeat: true }], { soldAs: soldAs(['team', 'teamYearly']) }),
      plan('with_trial', [], {
        soldAs: soldAs(['withTrial']),
        phases: [
          { ...trial, rateCards: [{ ...tokens(50), perSeat: true }] },
          { key: 'main', name: 'Main', rateCards: [{ ...tokens(300), perSeat: true }] },
        ],
      }),
      plan('unheard', [tokens(40)], { soldAs: soldAs(['unheard']) }),
      plan('unheard_lifetime', [tokens(40)], { soldAs: soldAs(['unheardLifetime']) }),
      plan('legacy', [tokens(20)], { soldAs: soldAs(['legacy'], false) }),
      plan('in_clerk', [tokens(30)], {
        soldAs: [{ provider: 'clerk', externalId: 'cplan_pro', checkout: true }],
      }),
      plan('in_polar', [tokens(30)], {
        soldAs: [{ provider: 'polar', externalId: 'prod_unknown', checkout: true }],
      }),
      plan('native', [fee('30', { perSeat: true }), tokens(200)], { selfService: true }),
      plan('trial', [], {
        selfService: true,
        phases: [trial, { key: 'main', name: 'Main', rateCards: [fee('30')] }],
      }),
    ],
    packs: [
      { ...pack, key: 'bundle', soldAs: soldAs(['pack']) },
      { ...pack, key: 'native_bundle', price: '5', currency: 'USD' },
    ],
  };
}

/** A server that sells one catalog at each of the named shops. */
export async function startMarket(names) {
  const starts = { stripe: stripeShop, airwallex: airwallexShop, polar: polarShop, spaire: polarShop };
  const shops = Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await starts[name](name)])),
  );
  const all = Object.values(shops);
  const server = await startSharedServer({
    ...WEBHOOK_SECRETS,
    ...Object.assign({}, ...all.map(({ settings }) => settings)),
    TOLLGRAPH_ALLOWED_ORIGINS: APP,
    TOLLGRAPH_SELLING_TIMEOUT_MS: '1500',
  });
  /** Sends the webhooks that the shops have held back. */
  async function deliver() {
    for (const { name, events } of all)
      if (events.length > 0) await deliverFrom(server, name, ...events.splice(0));
  }
  await deliver();
  await applyCatalog(server, catalogFor(all));
  const offered = 'key offers { id provider billingCadence }';
  const { plans, packs } = await server.query(
    `{ plans(first: 100) { nodes { ${offered} } } packs { ${offered} } }`,
    {},
    null,
  );
  const offerOf = (name, key, cadence) =>
    [...plans.nodes, ...packs]
      .find((item) => item.key === key)
      .offers.find((offer) => offer.provider === name.toUpperCase() && offer.billingCadence === cadence).id;
  let buyers = 0;

  /** A new customer, which acts with a portal token. */
  async function buyer(details = {}, key = `buyer_${++buyers}`) {
    await server.mutate(
      `mutation ($input: CustomerUpsertInput!) { customerUpsert(input: $input) { ${PROBLEMS} } }`,
      {
        input: { key, name: 'Ada & Co', email: `${key}@example.com`, ...details },
      },
    );
    const token = await portalToken(server, key);
    const attempt = async (name, given) => (await server.query(...operation(name, given), token))[name];
    const perform = (name, given) => server.mutate(...operation(name, given), token);
    const read = async (selection) =>
      (await server.query(`{ customer(key: "${key}") { ${selection} } }`)).customer;
    const open = async (input) => (await perform('checkoutCreate', input)).url;
    const subscriptions = async () =>
      (await read('subscriptions { nodes { id status quantity } }')).subscriptions.nodes;
    return {
      key,
      token,
      attempt,
      perform,
      read,
      open,
      subscriptions,
      plan: async () => (await read('currentPlan { key }')).currentPlan.key,
      balance: async () =>
        (await server.query(`{ entitlement(customerKey: "${key}", featureKey: "tokens") { balance } }`))
          .entitlement.balance,
      /** Gives a function that waits until a socket has been told of a plan. */
      async watchPlan() {
        const live = await server
          .socket(token)
          .subscribe('subscription { billingState { currentPlan { key } } }');
        return async (planKey) => {
          await expect
            .poll(() => live.values.at(-1)?.currentPlan.key, { interval: 5, timeout: 10_000 })
            .toBe(planKey);
          expect(live.errors).toEqual([]);
        };
      },
      /** Gives the subscription's id. */
      async subscribe(name, planKey = 'team') {
        await perform('checkoutConfirm', idIn(shops[name].pay(await open(wish(name, planKey)))));
        return (await subscriptions())[0].id;
      },
    };
  }

  /** The input of a checkout at a shop, monthly unless `cadence` says otherwise. */
  function wish(name, key, { cadence = key === 'bundle' ? null : 'P1M', ...rest } = {}) {
    const what = key === 'bundle' ? { packKey: key } : { planKey: key };
    return { ...what, offerId: offerOf(name, key, cadence), successUrl: `${APP}/done?from=pricing`, ...rest };
  }

  return {
    server,
    shops,
    deliver,
    offerOf,
    wish,
    buyer,
    /** After each test: every fault was met, and nothing broke a provider's schema. */
    verify() {
      for (const shop of all)
        expect([...shop.unusedFaults().splice(0), ...shop.violations.splice(0)]).toEqual([]);
    },
    async stop() {
      await server.stop();
      for (const shop of all) shop.stop();
    },
  };
}
