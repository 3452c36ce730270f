import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formatCatalog, parseCatalogFile } from '../../cli/catalog/file.js';
import { NOW, startServer, startSharedServer } from '../support/server.js';
import { briefly, fee, fullCatalog, sellingCatalog, simplePlan } from './fixtures.js';
import { APPLY, applyCatalog } from './support.js';

let server;
beforeAll(async () => {
  server = await startSharedServer();
  await applyCatalog(server, sellingCatalog());
});
afterAll(() => server.stop());

const exported = async (from) => (await from.query('{ catalogDocument }')).catalogDocument;
const card = (key, entitlementTemplate, fields) => ({
  key,
  name: key,
  featureKey: key,
  entitlementTemplate,
  ...fields,
});
const pool = (key, featureKey, cost = 1) => ({ key, name: key, pays: [{ featureKey, cost }] });
const pack = (fields) => ({ packs: [{ key: 'extra', featureKey: 'credits', amount: 1, ...fields }] });
const coupon = (fields) => ({ coupons: [{ code: 'NEW', percentOff: 5, duration: 'once', ...fields }] });
const planOf = (cards, fields) => ({ plans: [simplePlan('other', cards, fields)] });
const FREE_CARDS = [card('projects', { type: 'COUNTED', limit: 1 })];
const free = (cards, fields) => ({ plans: [simplePlan('free', cards, { default: true, ...fields })] });
const stripe = (externalId, fields) => [{ provider: 'stripe', externalId, ...fields }];
const CARD = 'plans.0.phases.0.rateCards.0';
const MEMBER = 'features.0.pays.0.featureKey';

/** Runs `name(args)` and gives its payload. */
async function call(on, name, args, selection = '') {
  const data = await on.query(
    `mutation { ${name}(${args}) { ${selection} userErrors { code field message } } }`,
  );
  return data[name];
}

describe('an export', () => {
  test('changes nothing here, and makes the same catalog elsewhere', async () => {
    const document = await exported(server);
    expect(document).toMatchObject({
      plans: [
        { key: 'free', default: true, displayOrder: 0 },
        { soldAs: [{ checkout: true }, { checkout: true }, { externalId: 'price_legacy' }] },
        { key: 'team' },
      ],
      packs: [{ amount: '10000', expiresAfter: 'P1Y' }, { price: '4.99' }],
    });
    const reread = parseCatalogFile(formatCatalog(document, 'yaml'), 'export.yaml').document;
    expect(await applyCatalog(server, reread)).toEqual([]);

    const other = await startServer();
    await applyCatalog(other, reread);
    expect(await applyCatalog(other, sellingCatalog())).toEqual([]);
    expect(await exported(other)).toEqual(document);
  });

  test('of a catalog that uses none of this has no trace of it', async () => {
    const other = await startServer();
    await applyCatalog(other, fullCatalog());
    const document = await exported(other);

    expect(Object.keys(document)).toEqual(['meters', 'features', 'addons', 'plans']);
    expect(JSON.stringify(document)).not.toMatch(/"(default|displayOrder|checkout|perSeat|pays|limit)":/);
  });

  test('names no plan that it does not hold, and applying it leaves the coupon its plans', async () => {
    const [here, there] = [await startServer(), await startServer()];
    await applyCatalog(here, {
      plans: [simplePlan('old'), simplePlan('new')],
      coupons: [
        { code: 'BOTH', percentOff: 5, duration: 'once', planKeys: ['old', 'new'] },
        { code: 'GONE', percentOff: 5, duration: 'once', planKeys: ['old'] },
      ],
    });
    await call(here, 'planArchive', `id: "${(await here.query('{ plan(key: "old") { id } }')).plan.id}"`);

    const document = await exported(here);
    expect(document.coupons).toMatchObject([{ code: 'BOTH', planKeys: ['new'] }]);
    await applyCatalog(there, document);
    expect(await applyCatalog(here, document)).toEqual([]);
    expect((await here.query('{ coupon(code: "both") { planKeys } }')).coupon.planKeys).toEqual([
      'old',
      'new',
    ]);
  });
});

test.each([
  ['a credit pool itself', { features: [pool('outer', 'credits')] }, `INVALID ${MEMBER}`],
  ['a credit pool itself', { features: [pool('loop', 'loop')] }, `INVALID ${MEMBER}`],
  ['the pool "credits" already does', { features: [pool('second', 'images')] }, `CONFLICT ${MEMBER}`],
  ['it has no meter', { features: [pool('second', 'projects')] }, `INVALID ${MEMBER}`],
  ['only a sum or a count', { features: [pool('second', 'peak')] }, `INVALID ${MEMBER}`],
  ['no feature "imgs"', { features: [pool('second', 'imgs')] }, `NOT_FOUND ${MEMBER}`],
  ['more than 0', { features: [pool('credits', 'images', 0)] }, 'INVALID features.0.pays.0.cost'],
  ["can't stop being", { features: [{ key: 'credits', name: 'C' }] }, 'IMMUTABLE features.0.pays'],
  [
    'A credit pool has no meter',
    { features: [{ key: 'second', name: 'S', meterSlug: 'images', pays: [] }] },
    'INVALID features.0.meterSlug',
  ],
  [
    'Give the allowance to the pool',
    planOf([card('images', { type: 'metered' })]),
    `CONFLICT ${CARD}.entitlementTemplate`,
  ],
  ['not used up', planOf([card('peak', { type: 'counted' })]), `INVALID ${CARD}.entitlementTemplate`],
  [
    'a whole number',
    planOf([card('projects', { type: 'counted', limit: 1.5 })]),
    `INVALID ${CARD}.entitlementTemplate.limit`,
  ],
  [
    'this rate card has none',
    planOf([card('projects', { type: 'boolean' }, { perSeat: true })]),
    `INVALID ${CARD}.perSeat`,
  ],
  [
    'a quantity of its own',
    { addons: [{ key: 'a', name: 'A', instanceType: 'single', rateCards: [fee(1, { perSeat: true })] }] },
    'INVALID addons.0.rateCards.0.perSeat',
  ],
  ['would both be the default', planOf(FREE_CARDS, { default: true }), 'CONFLICT plans.0.default'],
  ["can't cost anything", free([fee('0.01')]), `INVALID ${CARD}.price`],
  [
    "can't cost anything",
    free([card('credits', null, { billingCadence: 'P1M', price: { type: 'unit', amount: 1 } })]),
    `INVALID ${CARD}.price`,
  ],
  ['no seats', free([{ ...FREE_CARDS[0], perSeat: true }]), `INVALID ${CARD}.perSeat`],
  ["can't be private", free(FREE_CARDS, { private: true }), 'INVALID plans.0.private'],
  [
    'no checkout',
    free(FREE_CARDS, { soldAs: stripe('price_free', { checkout: true }) }),
    'INVALID plans.0.soldAs.0.checkout',
  ],
  ['Sell a pack of the pool', pack({ featureKey: 'images' }), 'CONFLICT packs.0.featureKey'],
  ['has no meter', pack({ featureKey: 'projects' }), 'INVALID packs.0.featureKey'],
  ['more than 0', pack({ amount: 0 }), 'INVALID packs.0.amount'],
  ['`currency` is required', pack({ price: 5 }), 'INVALID packs.0.currency'],
  ['can be paid in JPY', pack({ price: 5.5, currency: 'JPY' }), 'INVALID packs.0.price'],
  ['"pro" is also sold as', pack({ soldAs: stripe('price_yearly') }), 'CONFLICT packs.0.soldAs.0.externalId'],
  [
    '"large" is also sold as',
    planOf([fee(1)], { soldAs: stripe('price_pack') }),
    'CONFLICT plans.0.soldAs.0.externalId',
  ],
  ['not both', coupon({ amountOff: 1, currency: 'USD' }), 'INVALID coupons.0.amountOff'],
  ['needs `percentOff` or', coupon({ percentOff: null }), 'INVALID coupons.0.percentOff'],
  ['at most 100', coupon({ percentOff: 101 }), 'INVALID coupons.0.percentOff'],
  ['`periods` is required', coupon({ duration: 'repeating' }), 'INVALID coupons.0.periods'],
  ['Only a repeating', coupon({ periods: 2 }), 'INVALID coupons.0.periods'],
  ['no plan "taem"', coupon({ planKeys: ['taem'] }), 'NOT_FOUND coupons.0.planKeys.0'],
  ['a list of 1 to', coupon({ planKeys: [] }), 'INVALID coupons.0.planKeys'],
  [
    'The coupon is in EUR',
    coupon({ percentOff: null, amountOff: 1, currency: 'EUR', planKeys: ['team'] }),
    'CONFLICT coupons.0.planKeys.0',
  ],
  [
    'used twice',
    { coupons: [...coupon().coupons, ...coupon({ code: 'new' }).coupons] },
    'DUPLICATE coupons.1.code',
  ],
])("a catalog that can't work is refused: %s", async (reason, document, problem) => {
  const { changes, userErrors } = (await server.query(APPLY, { document })).catalogApply;

  expect(briefly(userErrors)).toEqual([problem.replace(' ', ' document.')]);
  expect(userErrors[0].message).toContain(reason);
  expect(changes).toBeNull();
});

test.each([
  ['PACK_NOT_SOLD document.packs.0.key', pack()],
  ['COUPON_NOT_NATIVE document.coupons.0.planKeys.1', coupon({ planKeys: ['team', 'pro'] })],
  ['COUPON_NOT_NATIVE document.coupons.0.planKeys.0', coupon({ planKeys: ['free'] })],
  [
    `POOLED_USAGE_IS_CHARGED document.${CARD}.price`,
    planOf([card('images', null, { billingCadence: 'P1M', price: { type: 'unit', amount: 1 } })]),
  ],
])('a warning: %s', async (expected, document) => {
  const { warnings } = await server.mutate(
    'mutation ($document: JSON!) { catalogApply(document: $document, dryRun: true) { warnings { code field } userErrors { message } } }',
    { document },
  );
  expect(briefly(warnings)).toEqual([expected]);
});

test('one document can move the default, and a feature from one pool to another', async () => {
  const changes = await applyCatalog(
    server,
    {
      features: [pool('second', 'images'), pool('credits', 'tokens')],
      plans: [simplePlan('starter', FREE_CARDS, { default: true }), simplePlan('free', FREE_CARDS)],
    },
    true,
  );
  expect(changes.map(({ key }) => key)).toEqual(['second', 'credits', 'starter', 'free']);
});

describe('mutations', () => {
  test('a plan takes the new fields, and is not published beside another default', async () => {
    const draft = (key, fields, cards) =>
      call(
        server,
        'planCreate',
        `input: { key: "${key}", name: "N", billingCadence: "P1M", ${fields}
          phases: [{ key: "p", name: "P", rateCards: [{ key: "projects", name: "P", featureKey: "projects", ${cards} }] }] }`,
        'plan { id isDefault displayOrder soldAs { checkout } phases { rateCards { perSeat entitlementTemplate { type limit } } } }',
      );
    const counted = 'entitlementTemplate: { type: COUNTED, limit: "3" }';
    const sold = 'displayOrder: 7, soldAs: [{ provider: POLAR, externalId: "prod_1", checkout: true }]';
    const { plan } = await draft('drafted', sold, `perSeat: true, ${counted}`);
    expect(plan).toMatchObject({
      isDefault: false,
      displayOrder: 7,
      soldAs: [{ checkout: true }],
      phases: [{ rateCards: [{ perSeat: true, entitlementTemplate: { type: 'COUNTED', limit: '3' } }] }],
    });
    const renamed = await call(
      server,
      'planUpdate',
      `id: "${plan.id}", input: { name: "M" }`,
      'plan { displayOrder soldAs { checkout } }',
    );
    expect(renamed.plan).toEqual({ displayOrder: 7, soldAs: [{ checkout: true }] });

    const rival = (await draft('rival', 'isDefault: true', counted)).plan;
    const later = new Date(NOW + 1e9).toISOString();
    for (const args of [`id: "${rival.id}"`, `id: "${rival.id}", effectiveFrom: "${later}"`])
      expect(briefly((await call(server, 'planPublish', args)).userErrors)).toEqual([
        'CONFLICT plan.isDefault',
      ]);
  });

  test('a pool keeps what it pays for from being archived, and is restored only with it', async () => {
    const problems = async (name, args) => briefly((await call(server, name, args)).userErrors);
    await call(server, 'featureCreate', 'input: { key: "clips", name: "Clips", meterSlug: "images" }');
    const pays = (cost) => `pays: [{ featureKey: "clips", cost: "${cost}" }]`;
    await call(server, 'featureCreate', `input: { key: "minutes", name: "M", ${pays(2)} }`);
    const { feature } = await call(
      server,
      'featureUpdate',
      `key: "minutes", input: { ${pays(3)} }`,
      'feature { pays { cost feature { name } } }',
    );
    expect(feature.pays).toEqual([{ cost: '3', feature: { name: 'Clips' } }]);
    expect(await problems('featureCreate', `input: { key: "again", name: "A", ${pays(1)} }`)).toEqual([
      'CONFLICT input.pays.0.featureKey',
    ]);

    expect(await problems('featureArchive', 'key: "clips"')).toEqual(['CONFLICT key']);
    expect(await problems('featureArchive', 'key: "minutes"')).toEqual([]);
    expect(await problems('featureArchive', 'key: "clips"')).toEqual([]);
    expect(await problems('featureRestore', 'key: "minutes"')).toEqual(['CONFLICT key']);
  });

  test('packs and coupons are announced, and a code reaches neither events, the audit log nor the public', async () => {
    const own = await startServer();
    await applyCatalog(own, sellingCatalog());
    const steps = [
      [
        'packCreate',
        'input: { key: "mid", featureKey: "credits", amount: "50", price: "2", currency: "usd" }',
      ],
      ['packUpdate', 'key: "mid", input: { amount: "60" }'],
      ['packUpdate', 'key: "mid", input: { amount: "60.0" }'],
      ['packArchive', 'key: "mid"'],
      ['packRestore', 'key: "mid"'],
      ['couponCreate', 'input: { code: "Hush-1", percentOff: "5", duration: ONCE }'],
      ['couponUpdate', 'code: "HUSH-1", input: { percentOff: null, amountOff: "3", currency: "EUR" }'],
      ['couponArchive', 'code: "hush-1"'],
      ['couponRestore', 'code: "hush-1"'],
    ];
    const before = (await own.runtime.events.read({ topic: 'catalog' }, 1000)).length;
    for (const [name, args] of steps) expect((await call(own, name, args)).userErrors).toEqual([]);
    const again = await call(
      own,
      'couponCreate',
      'input: { code: "HUSH-1", percentOff: "5", duration: ONCE }',
    );
    expect(briefly(again.userErrors)).toEqual(['CONFLICT input.code']);

    const read = await own.query(`{
      pack(key: "mid") { amount price { amount currency } archivedAt }
      coupon(code: " hush-1 ") { id code percentOff amountOff { amount currency } }
      auditEntries(first: 100) { nodes { action resources { id } } }
    }`);
    expect(read.pack).toEqual({ amount: '60', price: { amount: '2.00', currency: 'USD' }, archivedAt: null });
    expect(read.coupon).toMatchObject({ code: 'Hush-1', percentOff: null, amountOff: { amount: '3.00' } });
    expect(read.auditEntries.nodes).toEqual(
      expect.arrayContaining([
        { action: 'packArchive', resources: [{ id: 'mid' }] },
        { action: 'couponArchive', resources: [{ id: read.coupon.id }] },
      ]),
    );
    const events = await own.runtime.events.read({ topic: 'catalog' }, 1000);
    const verbs = ['created', 'updated', 'archived', 'restored'];
    expect(events.slice(before).map(({ type, audience }) => `${type} ${audience}`)).toEqual([
      ...verbs.map((verb) => `pack.${verb} public`),
      ...verbs.map((verb) => `coupon.${verb} backends`),
    ]);
    expect(JSON.stringify([events, read.auditEntries])).not.toMatch(/hush-1|launch20|tenoff/i);

    for (const token of [null, await own.token('user_1')])
      for (const field of ['coupons { totalCount }', 'coupon(code: "TENOFF") { id }', 'catalogDocument'])
        expect((await own.request(`{ ${field} }`, {}, token)).errors[0].extensions.code).toMatch(
          /UNAUTHENTICATED|FORBIDDEN/,
        );
  });
});
