import { afterAll, beforeAll, expect, test } from 'vitest';
import { examine } from '../../cli/doctor/examine.js';
import * as polar from '../polar/payloads.js';
import { oneTimePrice, price, product, stripeEvent, T0 } from '../stripe/payloads.js';
import { company } from '../support/clerk.js';
import { API_KEY, deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import { briefly, fee, sellingCatalog, simplePlan } from './fixtures.js';
import { applyCatalog } from './support.js';

const YEARLY = { recurring: { interval: 'year', interval_count: 1, usage_type: 'licensed' } };
const OFFERS = 'offers { id provider billingCadence price { amount currency } isPerSeat externalPlanId }';

let server;
const atStripe = (...prices) =>
  deliverFrom(server, 'stripe', ...prices.map((each) => stripeEvent('price.created', each)));

beforeAll(async () => {
  // Nothing here calls a provider. The address is this machine's, should that change.
  const keys = { STRIPE_API_KEY: API_KEY, STRIPE_API_URL: 'http://127.0.0.1:9/v1' };
  server = await startSharedServer({ ...WEBHOOK_SECRETS, ...keys });
  await applyCatalog(server, sellingCatalog());
  await deliverFrom(server, 'stripe', stripeEvent('product.created', product('prod_pro')));
  await atStripe(
    price('price_monthly'),
    price('price_yearly', { ...YEARLY, unit_amount: 19_900 }),
    price('price_legacy', { unit_amount: 500 }),
    oneTimePrice('price_pack', { currency: 'jpy', unit_amount: 900 }),
  );
});
afterAll(() => server.stop());

const offered = (provider, externalId) => ({ soldAs: [{ provider, externalId, checkout: true }] });
const brief = ({ provider, billingCadence, price }) =>
  `${provider} ${billingCadence} ${price?.amount} ${price?.currency}`;
const offersOf = async (key) =>
  (await server.query(`{ plan(key: "${key}") { ${OFFERS} } }`, {}, null)).plan.offers;

async function warningsOf(document, dryRun = true) {
  const { warnings } = await server.mutate(
    `mutation ($document: JSON!, $dryRun: Boolean) {
      catalogApply(document: $document, dryRun: $dryRun) { warnings { code field message } userErrors { message } }
    }`,
    { document, dryRun },
  );
  return warnings;
}

test("one anonymous query orders the plans, and pairs monthly with yearly at the seller's prices", async () => {
  const { plans, packs } = await server.query(
    `{ plans { nodes { key isDefault displayOrder ${OFFERS} } } packs { key amount feature { name } ${OFFERS} } }`,
    {},
    null,
  );

  const page = plans.nodes.sort((left, right) => left.displayOrder - right.displayOrder);
  expect(page.map(({ key, isDefault, offers }) => [key, isDefault, offers.map(brief)])).toEqual([
    ['free', true, []],
    ['team', false, ['NATIVE P1M 12.50 USD']],
    ['pro', false, ['STRIPE P1M 20.00 USD', 'STRIPE P1Y 199.00 USD']],
  ]);
  expect(page.flatMap(({ offers }) => offers.map(({ isPerSeat }) => isPerSeat))).toEqual([true, true, true]);
  expect(packs.map(({ key, feature, offers }) => [key, feature.name, offers.map(brief)])).toEqual([
    ['large', 'Crédits', ['STRIPE null 900 JPY']],
    ['small', 'Crédits', ['NATIVE null 4.99 USD']],
  ]);
  expect(await warningsOf(sellingCatalog())).toEqual([]);
});

test('an offer follows its price from unknown to archived, with one id, and says why it does not sell', async () => {
  const document = { plans: [simplePlan('late', [fee(1)], offered('stripe', 'price_late'))] };
  const place = 'document.plans.0.soldAs.0.externalId';
  expect(briefly(await warningsOf(document, false))).toEqual([`OFFER_UNKNOWN ${place}`]);
  const [unknown] = await offersOf('late');
  expect(unknown).toMatchObject({ price: null, billingCadence: null });

  await atStripe(price('price_late', { unit_amount: 700 }));
  expect(await offersOf('late')).toMatchObject([{ id: unknown.id, price: { amount: '7.00' } }]);
  expect(await warningsOf(document)).toEqual([]);

  await deliverFrom(
    server,
    'stripe',
    stripeEvent('price.updated', price('price_late', { active: false }), T0 + 9),
  );
  expect(await offersOf('late')).toEqual([]);
  expect(briefly(await warningsOf(document))).toEqual([`OFFER_ARCHIVED ${place}`]);
  expect(await examine(server.environment)).toContainEqual({
    check: "Offers that can't be sold",
    verdict: 'warning',
    detail: '1:\nThe plan "late" is offered as "price_late" at stripe, but the provider has archived it.',
  });
});

test('a product offers its recurring prices, and a lookup key the price that has it now', async () => {
  const of = (id, fields) => price(id, { product: 'prod_big', ...fields });
  await atStripe(
    of('price_big_a', { unit_amount: 100 }),
    of('price_big_b', { ...YEARLY, unit_amount: 1000 }),
    of('price_big_old', { active: false }),
    oneTimePrice('price_setup', { product: 'prod_big' }),
    price('price_key_1', { lookup_key: 'keyed', unit_amount: 300 }),
  );
  await applyCatalog(server, {
    plans: [
      simplePlan('big', [fee(1)], offered('stripe', 'prod_big')),
      simplePlan('keyed', [fee(1)], offered('stripe', 'keyed')),
    ],
  });
  expect((await offersOf('big')).map(brief)).toEqual(['STRIPE P1M 1.00 USD', 'STRIPE P1Y 10.00 USD']);
  expect((await offersOf('keyed')).map(brief)).toEqual(['STRIPE P1M 3.00 USD']);

  await deliverFrom(
    server,
    'stripe',
    stripeEvent('price.created', price('price_key_2', { lookup_key: 'keyed', unit_amount: 400 }), T0 + 9),
    stripeEvent('price.updated', price('price_key_1', { lookup_key: null, unit_amount: 300 }), T0 + 9),
  );
  expect((await offersOf('keyed')).map(brief)).toEqual(['STRIPE P1M 4.00 USD']);
});

test("Polar's products and Clerk's plans are offered at their own prices", async () => {
  const prices = [polar.price('price_fixed'), polar.meteredPrice('price_use', 'meter_1')];
  const yearly = polar.product('prod_year', { recurring_interval: 'year', prices });
  await deliverFrom(server, 'polar', polar.polarEvent('product.created', yearly));
  await server.deliver(...company('acme').billing);
  const soldAs = [...offered('polar', 'prod_year').soldAs, ...offered('clerk', 'pro').soldAs];
  await applyCatalog(server, { plans: [simplePlan('both', [fee(1)], { soldAs })] });

  const offers = await offersOf('both');
  expect(offers.map(brief)).toEqual(['POLAR P1Y 20.00 USD', 'CLERK P1M 20.00 USD']);
  expect(offers.map(({ externalPlanId }) => externalPlanId)).toEqual(['prod_year', 'cplan_pro']);
});

test('an offer with no API key gets a warning, unless the browser buys it', async () => {
  const soldAs = [...offered('clerk', 'cplan_pro').soldAs, ...offered('polar', 'prod_none').soldAs];
  await server.deliver(...company('acme').billing);
  const warnings = await warningsOf({ plans: [simplePlan('keyless', [fee(1)], { soldAs })] }, false);

  expect(briefly(warnings)).toEqual([
    'OFFER_NOT_CONFIGURED document.plans.0.soldAs.1.provider',
    'OFFER_UNKNOWN document.plans.0.soldAs.1.externalId',
  ]);
  const { detail } = (await examine(server.environment)).find(({ check }) => check.startsWith('Offers'));
  expect(detail).toContain('"keyless" is offered as "prod_none" at polar, but POLAR_API_KEY is not set.');
});

test('a pack at a price that renews, and a product with only a one-time price, get warnings', async () => {
  await atStripe(price('price_renews'), oneTimePrice('price_once', { product: 'prod_once' }));
  const warnings = await warningsOf({
    plans: [simplePlan('once', [fee(1)], offered('stripe', 'prod_once'))],
    packs: [{ key: 'renews', featureKey: 'credits', amount: 1, ...offered('stripe', 'price_renews') }],
  });

  expect(briefly(warnings)).toEqual([
    'OFFER_HAS_NO_PRICE document.plans.0.soldAs.0.externalId',
    'OFFER_RECURS document.packs.0.soldAs.0.externalId',
  ]);
});

test("a private plan's offers are not public", async () => {
  const hidden = simplePlan('hidden', [fee(1)], { private: true, selfService: true });
  await applyCatalog(server, { plans: [hidden] });
  const query = `{ plan(key: "hidden") { ${OFFERS} } }`;

  expect((await server.query(query, {}, null)).plan).toBeNull();
  expect((await server.query(query)).plan.offers).toHaveLength(1);
});
