import { sum } from '../../platform/money/decimal.js';
import { applyCatalog } from '../catalog/support.js';
import { customerOf } from '../subscriptions/support.js';
import { sendUsage } from '../support/usage.js';
import { CODES, waitOf } from './generators.js';

const AGGREGATIONS = ['SUM', 'MAX', 'LATEST', 'UNIQUE_COUNT'];
const featureOf = (aggregation) => `tokens_${aggregation.toLowerCase()}`;

export const NAMES = ['Base fee', 'Tokens', 'Setup', 'Desk', 'Onboarding', 'Seat'];

/** Each step of each case with its time, in order of time. */
export function timelineOf(cases, start) {
  return cases
    .flatMap(({ catalog, story }, index) => {
      let time = start;
      return story.map((step) => ({ index, step, time: (time += waitOf(step, catalog.cadence)) }));
    })
    .sort((left, right) => left.time - right.time);
}

/** A customer on a real server for each generated catalog, whose keys are made its own. */
export async function openMarket(server, catalogs) {
  await applyCatalog(server, {
    meters: AGGREGATIONS.map((aggregation) => ({
      slug: featureOf(aggregation),
      eventType: aggregation,
      aggregation,
      valueProperty: '$.units',
    })),
    features: AGGREGATIONS.map(featureOf).map((key) => ({ key, name: key, meterSlug: key })),
  });
  const buyers = [];
  for (const [index, catalog] of catalogs.entries()) buyers.push(await buyerOf(server, catalog, index));
  return buyers;
}

export function usageOf(server, key, aggregation) {
  return (units, time) =>
    sendUsage(server, {
      type: aggregation,
      subject: key,
      time: new Date(time).toISOString(),
      data: { units },
    });
}

/** What a customer's invoices come to under each name. */
export async function billedTo(server, key, names = NAMES) {
  const totals = [];
  for (let after = null, more = true; more;) {
    const { invoices } = await server.query(
      `query ($key: String!, $after: String) { invoices(customerKey: $key, first: 100, after: $after) {
        pageInfo { hasNextPage endCursor } nodes { lines(first: 100) { nodes { name total { amount } } } }
      } }`,
      { key, after },
    );
    totals.push(...invoices.nodes.flatMap(({ lines }) => lines.nodes));
    ({ endCursor: after, hasNextPage: more } = invoices.pageInfo);
  }
  return names.map((name) =>
    sum(totals.filter((line) => line.name === name).map(({ total }) => total.amount)).toFixed(2),
  );
}

async function buyerOf(server, { plans, addons, coupons = [], aggregation, billsFullPeriod }, index) {
  const key = `user_${index}`;
  const own = (name) => `${name}_${index}`;
  const renamed = (document) =>
    JSON.parse(JSON.stringify(document).replaceAll('"tokens"', `"${featureOf(aggregation)}"`));
  const attached = (list) => list.map((each) => ({ ...each, key: own(each.key) }));
  let version = 0;
  const publish = () =>
    applyCatalog(server, {
      addons: attached(addons),
      plans: attached(renamed(plans)).map((plan) => ({
        ...plan,
        description: `Edition ${++version}`,
        addons: attached(plan.addons),
      })),
    });
  await publish();
  const ownCoupon = (each) => ({ ...each, code: own(each.code), planKeys: each.planKeys?.map(own) });
  if (coupons.length > 0) await applyCatalog(server, { coupons: coupons.map(ownCoupon) });
  await server.mutate(`mutation { customerUpsert(input: { key: "${key}" }) { userErrors { message } } }`);
  if (billsFullPeriod) {
    const input = `customerKey: "${key}", workflow: { subscriptionEndProrationMode: BILL_FULL_PERIOD }`;
    await server.mutate(`mutation { customerBillingUpdate(input: { ${input} }) { userErrors { message } } }`);
  }

  const [backend, itself] = [
    customerOf(server, key),
    customerOf(server, key, await server.token(key, { lifetime: 86_400 })),
  ];
  async function act(isOwn, action, input) {
    const actor = isOwn ? itself : backend;
    await actor.act(action, input);
    backend.id = itself.id = actor.id;
  }
  return {
    key,
    backend,
    use: usageOf(server, key, aggregation),
    /** `phaseKey` is that of the running phase, and `extras` are the seats and the code of a start or a change. */
    async make({ move, isOwn, isLater, planKey, quantity, keepAddons, seats, code }, phaseKey, extras = {}) {
      const timing = isLater ? 'NEXT_BILLING_CYCLE' : 'IMMEDIATE';
      const choice = {
        planKey: own(planKey),
        quantity: extras.quantity,
        couponCode: extras.couponCode && own(extras.couponCode),
      };
      if (move === 'subscribe') return act(isOwn, 'Create', choice);
      if (move === 'change')
        return act(isOwn, 'Change', { ...choice, timing, ...(keepAddons && { keepAddons }) });
      if (move === 'cancel') return act(isOwn, 'Cancel', { timing });
      if (move === 'seats') return act(isOwn, 'QuantitySet', { quantity: seats ?? quantity + 1, timing });
      if (move === 'coupon') return act(isOwn, 'CouponRedeem', { couponCode: own(code ?? CODES[0]) });
      if (move === 'uncoupon') return act(false, 'CouponRemove');
      if (move === 'desks') return act(isOwn, 'AddonSet', { addonKey: own('desk'), quantity, timing });
      if (move === 'onboarding')
        return act(isOwn, 'AddonSet', { addonKey: own(move), quantity: quantity % 2, timing });
      if (move === 'migrate') return publish().then(() => act(false, 'Migrate', { timing }));
      if (move === 'invoice') return backend.invoiceNow();
      const card = plans
        .find((plan) => plan.key === planKey)
        .phases.at(-1)
        .rateCards.find((each) => each.key === 'tokens');
      const asInput = (name, value) => (name === 'type' || name === 'mode' ? value.toUpperCase() : value);
      const rateCard = JSON.parse(JSON.stringify(renamed(card)), asInput);
      return act(false, 'Edit', { operations: [{ addItem: { phaseKey, rateCard } }] });
    },
  };
}
