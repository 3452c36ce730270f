import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { NOW, startServer } from '../support/server.js';
import { briefly, catalogEventsAfter, fee, simplePlan } from './fixtures.js';
import { APPLY, applyCatalog } from './support.js';

const day = (count) => new Date(NOW + count * DAY).toISOString();

const SELECTIONS = {
  plan: 'plan { id version status name description isPrivate effectiveTo addons { key maxQuantity addon { version } } }',
  addon: 'addon { id version status name }',
  meter: 'meter { name groupBy archivedAt }',
  feature: 'feature { name unitCost meterGroupByFilters archivedAt }',
};
const INPUT_TYPES = { planAddonAttach: 'PlanAddonInput' };

/** `act` runs a mutation that must succeed and gives its object; `refusal` gives the problems of one that must not. */
async function startCatalog() {
  const server = await startServer();
  async function send(name, { input, ...args }) {
    const type = INPUT_TYPES[name] ?? `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const literals = Object.entries(args).map(([argument, value]) => `${argument}: ${JSON.stringify(value)}`);
    const selection = name.endsWith('Delete') ? 'deletedId' : SELECTIONS[/^[a-z]+/.exec(name)[0]];
    const call = `${name}(${literals.join(' ')} ${input ? 'input: $input' : ''}) { ${selection} userErrors { code field } }`;
    return (await server.query(`mutation ${input ? `($input: ${type}!)` : ''} { ${call} }`, { input }))[name];
  }
  return {
    server,
    async act(name, args) {
      const { userErrors, ...payload } = await send(name, args);
      expect(userErrors).toEqual([]);
      return Object.values(payload)[0];
    },
    refusal: async (name, args) => briefly((await send(name, args)).userErrors),
    async versions(filter = 'key: "pro"', list = 'plans') {
      const { [list]: page } = await server.query(`{ ${list}(${filter}) { nodes { version status } } }`);
      return page.nodes.map(({ version, status }) => `${version} ${status}`);
    },
  };
}

test('a plan is drafted, published, succeeded and archived, and never changes once it has started', async () => {
  const { server, act, refusal, versions } = await startCatalog();
  const { id } = await act('planCreate', {
    input: simplePlan('pro', undefined, { description: 'Old', isPrivate: true }),
  });
  expect(await refusal('planCreate', { input: simplePlan('pro') })).toEqual(['CONFLICT input.key']);
  expect(await refusal('planArchive', { id })).toEqual(['CONFLICT id']);
  expect(await refusal('planUpdate', { id, input: { currency: 'X', phases: [] } })).toEqual([
    'INVALID input.currency',
    'INVALID input.phases',
  ]);
  expect(await act('planUpdate', { id, input: { name: 'Pro', description: null } })).toMatchObject({
    name: 'Pro',
    description: null,
    isPrivate: true,
    status: 'DRAFT',
  });
  await act('planUpdate', { id, input: { name: 'Pro' } });

  expect(await refusal('planPublish', { id, effectiveFrom: day(-1) })).toEqual(['INVALID effectiveFrom']);
  expect(await act('planPublish', { id })).toMatchObject({ version: 1, status: 'ACTIVE' });
  for (const name of ['planPublish', 'planDelete'])
    expect(await refusal(name, { id })).toEqual(['CONFLICT id']);
  expect(await refusal('planUpdate', { id, input: { name: 'Cheaper' } })).toEqual(['CONFLICT id']);

  const next = await act('planVersionCreate', { id });
  expect(next).toMatchObject({ version: 2, status: 'DRAFT', name: 'Pro' });
  expect((await server.query('{ plan(key: "pro") { version } }')).plan.version).toBe(1);
  await act('planPublish', { id: next.id });
  expect(await versions()).toEqual(['1 ARCHIVED', '2 ACTIVE']);
  expect(await act('planArchive', { id: next.id })).toMatchObject({
    status: 'ARCHIVED',
    effectiveTo: day(0),
  });
  expect(await refusal('planDelete', { id: next.id })).toEqual(['CONFLICT id']);
  expect(await refusal('planDelete', { id: 'clerk:cplan_pro' })).toEqual(['NOT_FOUND id']);

  expect(await catalogEventsAfter(server)).toEqual(
    ['created', 'updated', 'published', 'created', 'archived', 'published', 'archived'].map(
      (verb) => `plan.${verb} pro`,
    ),
  );
});

test('time alone starts and ends versions, and says so', async () => {
  const { server, act, versions } = await startCatalog();
  await applyCatalog(server, { plans: [simplePlan('pro')] });
  const { id } = await act('planCreate', { input: simplePlan('pro', [fee('20')]) });
  await act('planPublish', { id, effectiveFrom: day(3) });
  await act('planPublish', { id, effectiveFrom: day(10) });
  const stream = await server
    .socket(null)
    .subscribe('subscription { catalogEvents { type occurredAt plan { version } } }');

  await server.advanceClock(day(9));
  expect(await versions()).toEqual(['1 ACTIVE', '2 SCHEDULED']);
  expect(await versions('status: SCHEDULED')).toEqual(['2 SCHEDULED']);
  await server.advanceClock(day(11));
  expect([await versions('status: ARCHIVED'), await versions('status: ACTIVE')]).toEqual([
    ['1 ARCHIVED'],
    ['2 ACTIVE'],
  ]);
  await act('planArchive', { id, effectiveTo: day(15) });
  await act('planArchive', { id, effectiveTo: day(20) });
  await server.advanceClock(day(30));

  expect(
    (await stream.take(5)).map(({ type, occurredAt, plan }) => [type, plan.version, occurredAt]),
  ).toEqual([
    ['plan.archived', 1, day(10)],
    ['plan.published', 2, day(10)],
    ['plan.updated', 2, day(11)],
    ['plan.updated', 2, day(11)],
    ['plan.archived', 2, day(20)],
  ]);
});

test('deleting a scheduled version lets the active one run on', async () => {
  const { server, act, versions } = await startCatalog();
  await applyCatalog(server, { plans: [simplePlan('pro')] });
  const { id } = await act('planCreate', { input: simplePlan('pro', [fee('20')]) });
  await act('planPublish', { id, effectiveFrom: day(3) });

  expect(await act('planDelete', { id })).toBe(id);
  await server.advanceClock(day(4));

  expect(await versions()).toEqual(['1 ACTIVE']);
  expect((await catalogEventsAfter(server)).slice(-2)).toEqual(['plan.deleted pro', 'plan.updated pro']);
});

test('applying a document loses no draft, and overrules no schedule', async () => {
  const { server, act, versions } = await startCatalog();
  const priced = (amount) => ({ plans: [simplePlan('pro', [fee(amount)])] });
  const { id } = await act('planCreate', { input: priced('99').plans[0] });

  await applyCatalog(server, priced('10'));
  expect(await versions()).toEqual(['1 ACTIVE', '2 DRAFT']);
  await applyCatalog(server, priced('99.00'));
  expect((await server.query('{ plan(key: "pro") { id version } }')).plan).toEqual({ id, version: 2 });

  const scheduled = await act('planCreate', { input: priced('120').plans[0] });
  await act('planPublish', { id: scheduled.id, effectiveFrom: day(5) });
  expect([await applyCatalog(server, priced('99')), await applyCatalog(server, priced('120'))]).toEqual([
    [],
    [],
  ]);
  const { catalogApply } = await server.query(APPLY, { document: priced('50') });
  expect(briefly(catalogApply.userErrors)).toEqual(['CONFLICT document.plans.0.key']);
  expect(await versions()).toEqual(['1 ARCHIVED', '2 ACTIVE', '3 SCHEDULED']);
});

test('an add-on is attached once it is active, and its new versions must fit the plans that offer it', async () => {
  const { server, act, refusal, versions } = await startCatalog();
  const addon = await act('addonCreate', {
    input: { key: 'seats', name: 'Seats', instanceType: 'MULTIPLE', rateCards: [fee('5')] },
  });
  const plan = await act('planCreate', { input: simplePlan('pro') });
  const attach = (maxQuantity) => ({
    id: plan.id,
    input: { key: 'seats', fromPlanPhase: 'default', maxQuantity },
  });
  expect(await refusal('planAddonAttach', attach(3))).toEqual(['NOT_FOUND input.key']);

  await act('addonPublish', { id: addon.id });
  expect(await refusal('addonUpdate', { id: addon.id, input: { name: 'Chairs' } })).toEqual(['CONFLICT id']);
  await act('planAddonAttach', attach(3));
  expect((await act('planAddonDetach', { id: plan.id, addonKey: 'seats' })).addons).toEqual([]);
  await act('planAddonAttach', attach(3));
  expect((await act('planAddonAttach', attach(9))).addons).toEqual([
    { key: 'seats', maxQuantity: 9, addon: { version: 1 } },
  ]);
  await act('planPublish', { id: plan.id });
  expect(await refusal('planAddonAttach', attach(1))).toEqual(['CONFLICT id']);
  expect(await refusal('addonArchive', { id: addon.id })).toEqual(['CONFLICT id']);

  await act('addonDelete', { id: (await act('addonVersionCreate', { id: addon.id })).id });
  const { id } = await act('addonVersionCreate', { id: addon.id });
  await act('addonUpdate', { id, input: { currency: 'EUR' } });
  expect(await refusal('addonPublish', { id })).toEqual(['CONFLICT addon']);
  await act('addonUpdate', { id, input: { currency: 'USD', rateCards: [fee('6')] } });
  await act('addonPublish', { id });
  expect(await versions('key: "seats"', 'addons')).toEqual(['1 ARCHIVED', '2 ACTIVE']);
  expect((await server.query('{ plan(key: "pro") { version addons { addon { version } } } }')).plan).toEqual({
    version: 1,
    addons: [{ addon: { version: 2 } }],
  });

  const draft = await act('planVersionCreate', { id: plan.id });
  await act('planArchive', { id: plan.id });
  expect(await act('addonArchive', { id })).toMatchObject({ status: 'ARCHIVED' });
  expect(await refusal('planPublish', { id: draft.id })).toEqual(['NOT_FOUND plan.addons.0.key']);
});

test('meters and features keep what they count, and are archived only when nothing uses them', async () => {
  const { server, act, refusal } = await startCatalog();
  const [slug, key] = ['calls', 'calls'];
  const meter = {
    slug,
    eventType: 'call',
    aggregation: 'COUNT',
    eventFrom: day(-1),
    groupBy: { route: '$.route' },
  };
  expect(await act('meterCreate', { input: meter })).toMatchObject({ name: 'calls' });
  expect(await refusal('meterCreate', { input: meter })).toEqual(['CONFLICT input.slug']);
  expect(await refusal('meterUpdate', { slug, input: { groupBy: { route: '$.path' } } })).toEqual([
    'IMMUTABLE input.groupBy.route',
  ]);
  const groupBy = { route: '$.route', method: '$.method' };
  expect(await act('meterUpdate', { slug, input: { name: 'Calls', groupBy } })).toMatchObject({
    name: 'Calls',
    groupBy,
  });

  const meterGroupByFilters = [
    { dimension: 'method', filter: { or: [{ eq: 'PUT' }, { and: [{ like: 'P%' }] }] } },
  ];
  await act('featureCreate', { input: { key, name: 'Writes', meterSlug: slug, meterGroupByFilters } });
  expect(await refusal('featureCreate', { input: { key, name: 'Again' } })).toEqual(['CONFLICT input.key']);
  expect(await act('featureUpdate', { key, input: { unitCost: '0.002' } })).toMatchObject({
    name: 'Writes',
    unitCost: '0.002',
    meterGroupByFilters: { method: { $or: [{ $eq: 'PUT' }, { $and: [{ $like: 'P%' }] }] } },
  });

  const input = simplePlan('pro', [fee('1', { key, featureKey: key })]);
  const draft = await act('planCreate', { input });
  expect(await refusal('meterArchive', { slug })).toEqual(['CONFLICT slug']);
  expect(await refusal('featureArchive', { key })).toEqual(['CONFLICT key']);
  await act('planDelete', { id: draft.id });
  expect(await act('featureArchive', { key })).toMatchObject({ archivedAt: day(0) });
  await act('meterArchive', { slug });
  expect(await refusal('planCreate', { input })).toEqual(['CONFLICT input.phases.0.rateCards.0.featureKey']);
  expect(await refusal('featureRestore', { key })).toEqual(['CONFLICT key']);
  expect(
    await server.query(
      '{ meters { totalCount } features { totalCount } all: features(includeArchived: true) { totalCount } }',
    ),
  ).toEqual({
    meters: { totalCount: 0 },
    features: { totalCount: 0 },
    all: { totalCount: 1 },
  });

  const position = await server.runtime.events.head();
  await act('meterRestore', { slug });
  await act('featureRestore', { key });
  await act('featureRestore', { key });
  expect(await catalogEventsAfter(server, position)).toEqual([
    'meter.restored calls',
    'feature.restored calls',
  ]);
});
