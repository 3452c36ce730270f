import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formatCatalog, parseCatalogFile } from '../../cli/catalog/file.js';
import { startServer, startSharedServer } from '../support/server.js';
import { briefly, catalogEventsAfter, fee, fullCatalog, simplePlan } from './fixtures.js';
import { APPLY, applyCatalog } from './support.js';

const exported = async (server) => (await server.query('{ catalogDocument }')).catalogDocument;
const summary = (changes) =>
  changes.map(({ action, kind, key, version }) => [action, kind, key, version ?? []].flat().join(' '));
const problemsOf = async (server, document) =>
  briefly((await server.query(APPLY, { document })).catalogApply.userErrors);

test('a document is published whole, and a second time changes nothing', async () => {
  const server = await startServer();

  const rehearsed = await applyCatalog(server, fullCatalog(), true);
  expect(await catalogEventsAfter(server)).toEqual([]);
  expect(await exported(server)).toEqual({ meters: [], features: [], addons: [], plans: [] });

  expect(await applyCatalog(server, fullCatalog())).toEqual(rehearsed);
  expect(summary(rehearsed).slice(-4)).toEqual([
    'CREATE ADDON more_uploads 1',
    'CREATE ADDON care 1',
    'CREATE PLAN studio 1',
    'CREATE PLAN partner 1',
  ]);
  expect(await catalogEventsAfter(server)).toHaveLength(11);

  expect(await applyCatalog(server, fullCatalog())).toEqual([]);
  expect(await catalogEventsAfter(server)).toHaveLength(11);

  const { plan } = await server.query(`{ plan(key: "studio") {
    currency selfService metadata proRatingConfig { creditMode }
    phases { duration rateCards {
      key type feature { name meter { eventFrom } meterGroupByFilters } taxConfig { behavior code stripeCode } entitlementTemplate { config }
      price { paymentTerm amount { amount } tiers { upToAmount unitPrice { amount } } }
    } }
  } }`);
  expect(plan).toMatchObject({
    currency: 'EUR',
    selfService: true,
    metadata: { badge: 'popular' },
    proRatingConfig: { creditMode: 'TIME_OR_QUOTA' },
  });
  expect(plan.phases.map(({ duration }) => duration)).toEqual(['P2W', null]);
  expect(plan.phases[1].rateCards).toMatchObject([
    { key: 'setup', feature: null },
    {
      price: { paymentTerm: 'IN_ADVANCE', amount: { amount: '40.00' } },
      taxConfig: { behavior: 'INCLUSIVE', code: 'saas', stripeCode: 'txcd_10000000' },
    },
    {
      type: 'FLAT_FEE',
      price: null,
      entitlementTemplate: { config: { projects: 10, ratio: 1.5, tags: [] } },
    },
    {
      feature: {
        meter: { eventFrom: '2026-01-01T00:00:00.000Z' },
        meterGroupByFilters: {
          quality: { $eq: 'high' },
          region: { $or: [{ $like: 'eu-%' }, { $in: ['uk', 'ch'] }] },
        },
      },
      price: {
        tiers: [
          { upToAmount: '1000' },
          { upToAmount: null, unitPrice: { amount: '0.00123456789012345678901' } },
        ],
      },
    },
    { key: 'uploads' },
  ]);
});

test('only what changed gets a version, the old one stays as it was, and the rest is left alone', async () => {
  const server = await startServer();
  await applyCatalog(server, fullCatalog());
  const document = fullCatalog();
  const cards = document.plans[0].phases[1].rateCards;
  cards[1].price.amount = 45;
  cards.shift();
  document.features[1].description = 'Files of any size.';

  const changes = await applyCatalog(server, { plans: document.plans, features: [document.features[1]] });

  expect(summary(changes)).toEqual(['UPDATE FEATURE uploads', 'PUBLISH PLAN studio 2']);
  expect(changes[1].differences).toMatchObject([
    { path: 'phases[paid].rateCards[base].price.amount', before: '40', after: '45' },
    { path: 'phases[paid].rateCards[setup]', before: { key: 'setup' }, after: null },
  ]);
  const { plans, features } = await server.query(
    '{ plans { nodes { key status quote { total { amount } } } } features { totalCount } }',
  );
  expect(plans.nodes.map(({ key, status, quote }) => `${key} ${status} ${quote.total.amount}`)).toEqual([
    'partner ACTIVE 5000',
    'studio ARCHIVED 132.00',
    'studio ACTIVE 35.75',
  ]);
  expect(features.totalCount).toBe(5);
});

test('an export changes nothing where it came from, and makes the same catalog elsewhere', async () => {
  const [first, second] = [await startServer(), await startServer()];
  const awkward = {
    key: 'odd',
    name: 'true',
    description: ' 1.10\r\n# "no": [x]\u0007',
    metadata: { '<<': '007', empty: '', null: '~' },
  };
  const quoted = {
    key: 'limits',
    name: 'Limits',
    featureKey: 'limits',
    entitlementTemplate: { type: 'static', config: '"gold"' },
  };
  await applyCatalog(first, fullCatalog());
  await applyCatalog(first, {
    features: [awkward],
    plans: [simplePlan('free', [fee(0), quoted], { proRatingConfig: { enabled: false } })],
  });
  const document = await exported(first);

  for (const format of ['yaml', 'json']) {
    const file = parseCatalogFile(formatCatalog(document, format), 'export');
    expect(await applyCatalog(first, file.document)).toEqual([]);
    await applyCatalog(second, file.document);
  }

  const WHOLE = `{ catalogDocument features { nodes { name description metadata unitCost meterGroupByFilters } }
    plans { nodes { key version isPrivate selfService proRatingConfig { enabled creditMode } addons { key maxQuantity }
      phases { rateCards { billingCadence discounts { usage percentage } taxConfig { code }
        entitlementTemplate { config issueAfterReset issueAfterResetPriority isSoftLimit usagePeriod } } } } } }`;
  expect(await second.query(WHOLE)).toEqual(await first.query(WHOLE));
});

test('concurrent applies of one document publish it once', async () => {
  const server = await startServer();

  const results = await Promise.all(Array.from({ length: 8 }, () => applyCatalog(server, fullCatalog())));

  expect(results.filter((changes) => changes.length > 0)).toHaveLength(1);
  expect((await server.query('{ plans { totalCount } }')).plans.totalCount).toBe(2);
});

describe('a document with problems', () => {
  let server, before;
  beforeAll(async () => {
    server = await startSharedServer();
    await applyCatalog(server, fullCatalog());
    before = [await exported(server), await catalogEventsAfter(server)];
  });
  afterAll(() => server.stop());

  test('is refused with all of them, and its good parts are not applied', async () => {
    const problems = await problemsOf(server, {
      meters: [
        { slug: 'good', eventType: 'good', aggregation: 'COUNT' },
        { slug: 'Bad-Slug', eventType: 'bad', aggregation: 'SUM' },
      ],
      features: [{ key: 'ghost', name: 'Ghost', meterSlug: 'missing' }],
      plans: [
        simplePlan('good'),
        simplePlan(
          'bad',
          [fee(-1), fee(1, { key: 'nowhere', featureKey: 'nowhere' }), { key: 'typo', nmae: 'Typo' }],
          { currency: 'DOLLARS' },
        ),
      ],
    });

    expect(problems).toEqual([
      'INVALID document.meters.1.slug',
      'INVALID document.meters.1.valueProperty',
      'NOT_FOUND document.features.0.meterSlug',
      'INVALID document.plans.1.currency',
      'INVALID document.plans.1.phases.0.rateCards.0.price.amount',
      'UNKNOWN_KEY document.plans.1.phases.0.rateCards.2.nmae',
      'NOT_FOUND document.plans.1.phases.0.rateCards.1.featureKey',
    ]);
    expect([await exported(server), await catalogEventsAfter(server)]).toEqual(before);
  });

  const usageCard = (fields) =>
    fee(0, { key: 'uploads', featureKey: 'uploads', price: { type: 'unit', amount: 1 }, ...fields });
  const tiered = (...tiers) => usageCard({ price: { type: 'tiered', mode: 'volume', tiers } });
  const granting = (key, entitlementTemplate) => ({ key, name: key, featureKey: key, entitlementTemplate });

  test.each([
    ['INVALID key', usageCard({ key: 'other' })],
    ['INVALID featureKey', usageCard({ featureKey: null })],
    ['INVALID featureKey', fee(1, { entitlementTemplate: { type: 'boolean' } })],
    ['INVALID price', usageCard({ key: 'audit', featureKey: 'audit' })],
    ['INVALID price.type', usageCard({ type: 'flat_fee' })],
    ['INVALID price.type', fee(1, { price: { type: 'stairs', amount: 1 } })],
    ['INVALID price.amount', fee('1,50')],
    ['INVALID price.amount', fee('1e999')],
    [
      'INVALID price.paymentTerm',
      usageCard({ price: { type: 'unit', amount: 1, paymentTerm: 'in_advance' } }),
    ],
    ['INVALID price.minimumAmount', fee(1, { price: { type: 'flat', amount: 1, minimumAmount: 1 } })],
    ['INVALID price.tiers', tiered()],
    ['INVALID price.tiers', tiered({ upToAmount: 5, unitPrice: 1 })],
    ['INVALID price.tiers.0', tiered({})],
    [
      'DUPLICATE price.tiers.1.upToAmount',
      tiered({ upToAmount: 5, unitPrice: 1 }, { upToAmount: '5.0', unitPrice: 1 }, { unitPrice: 1 }),
    ],
    ['INVALID discounts.usage', fee(1, { discounts: { usage: 5 } })],
    ['INVALID discounts.usage.quantity', usageCard({ discounts: { usage: { quantity: 0 } } })],
    ['INVALID billingCadence', usageCard({ billingCadence: null })],
    ['INVALID billingCadence', fee(1, { billingCadence: 'P1W' })],
    ['INVALID billingCadence', fee(1, { billingCadence: 'PT1S' })],
    ['INVALID entitlementTemplate', granting('audit', { type: 'metered' })],
    [
      'INVALID entitlementTemplate.issueAfterReset',
      granting('audit', { type: 'boolean', issueAfterReset: 5 }),
    ],
    ['INVALID entitlementTemplate.config', granting('limits', { type: 'static', config: '{oops' })],
    ['INVALID entitlementTemplate.isSoftLimit', granting('uploads', { type: 'metered', isSoftLimit: 'no' })],
    ['INVALID taxConfig.stripe.code', fee(1, { taxConfig: { stripe: { code: 'saas' } } })],
  ])('rate card %#: %s', async (expected, card) => {
    const problems = await problemsOf(server, { plans: [simplePlan('draft', [card])] });
    expect(problems).toEqual([expected.replace(' ', ' document.plans.0.phases.0.rateCards.0.')]);
  });

  const plan = (fields, cards) => ({ plans: [simplePlan('draft', cards, { currency: 'EUR', ...fields })] });
  const phase = (key, duration) => ({ key, name: key, duration, rateCards: [fee(1)] });
  const offering = (key, fields) => ({ addons: [{ key, fromPlanPhase: 'default', ...fields }] });
  const changed = (list, index, fields) => ({ [list]: [{ ...fullCatalog()[list][index], ...fields }] });

  test.each([
    ['INVALID document', 'plans: []'],
    ['UNKNOWN_KEY document.plan', { plan: [] }],
    ['INVALID document.plans', { plans: {} }],
    ['INVALID document.plans.0', { plans: [null] }],
    ['DUPLICATE document.plans.1.key', { plans: [simplePlan('twin'), simplePlan('twin', [fee(2)])] }],
    ['INVALID document.plans.0.billingCadence', plan({ billingCadence: 'P5D' })],
    ['INVALID document.plans.0.phases', plan({ phases: [] })],
    ['INVALID document.plans.0.phases.0.rateCards', plan({}, [])],
    ['DUPLICATE document.plans.0.phases.0.rateCards.1.key', plan({}, [fee(1), fee(2)])],
    ['INVALID document.plans.0.phases.0.duration', plan({ phases: [phase('only', 'P1M')] })],
    ['INVALID document.plans.0.phases.0.duration', plan({ phases: [phase('first'), phase('second')] })],
    [
      'INVALID document.plans.0.soldAs.0.provider',
      plan({ soldAs: [{ provider: 'native', externalId: 'pro' }] }),
    ],
    [
      'CONFLICT document.plans.0.soldAs.0.externalId',
      plan({ soldAs: [{ provider: 'CLERK', externalId: 'pro' }] }),
    ],
    ['NOT_FOUND document.plans.0.addons.0.key', plan(offering('missing'))],
    ['NOT_FOUND document.plans.0.addons.0.fromPlanPhase', plan(offering('care', { fromPlanPhase: 'later' }))],
    ['CONFLICT document.plans.0.addons.0.maxQuantity', plan(offering('care', { maxQuantity: 2 }))],
    ['CONFLICT document.plans.0.addons.0.key', plan({ ...offering('care'), currency: 'USD' })],
    [
      'CONFLICT document.plans.0.addons.0.key',
      plan(offering('care'), [fee(1, { key: 'support', featureKey: 'support' })]),
    ],
    ['CONFLICT document.addons.0', changed('addons', 1, { currency: 'USD' })],
    [
      'INVALID document.addons.0.rateCards.0.price',
      changed('addons', 0, { key: 'bulk', rateCards: [usageCard()] }),
    ],
    [
      'INVALID document.meters.0.valueProperty',
      changed('meters', 0, { slug: 'new', valueProperty: '$..seconds' }),
    ],
    [
      'INVALID document.meters.0.valueProperty',
      changed('meters', 1, { slug: 'new', valueProperty: '$.size' }),
    ],
    ['IMMUTABLE document.meters.0.aggregation', changed('meters', 0, { aggregation: 'MAX' })],
    [
      'IMMUTABLE document.meters.0.groupBy.region',
      changed('meters', 0, { groupBy: { quality: '$.quality' } }),
    ],
    ['IMMUTABLE document.features.0.meterSlug', changed('features', 1, { meterSlug: 'renders' })],
    ['IMMUTABLE document.features.0', changed('features', 0, { meterGroupByFilters: { quality: 'low' } })],
    [
      'NOT_FOUND document.features.0.meterGroupByFilters.size',
      changed('features', 1, { key: 'new', meterGroupByFilters: { size: 'big' } }),
    ],
  ])('document %#: %s', async (expected, document) => {
    expect(await problemsOf(server, document)).toEqual([expected]);
  });

  test('is fine once it changes both ends of a reference', async () => {
    const document = fullCatalog();
    const [studio, partner] = document.plans;
    [studio.soldAs, partner.soldAs] = [partner.soldAs, []];
    for (const item of [studio, ...document.addons]) item.currency = 'USD';

    expect(await applyCatalog(server, document, true)).toHaveLength(4);
  });
});
