import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { addRule } from '../notifications/support.js';
import { customerOf } from '../subscriptions/support.js';
import { clerkEvent, company } from '../support/clerk.js';
import { serviceKey } from '../support/credentials.js';
import {
  ALLOCATE,
  card,
  CREATE,
  entitlementOf,
  iso,
  plan,
  startWithCatalog,
  wait,
  watchState,
  withCredits,
} from './support.js';

const limited = (key, limit) => plan(key, [card('projects', { type: 'counted', limit })]);

let server;
beforeAll(async () => {
  const plans = [limited('pro', 3), limited('small', 1), limited('unlimited')];
  server = await startWithCatalog({ ...withCredits(), plans });
});
afterAll(() => server.stop());

async function allocateAll(projects, ...itemKeys) {
  const answers = [];
  for (const itemKey of itemKeys) answers.push((await projects.allocate(itemKey)).allowed);
  return answers;
}

test('a mirrored subscription gives places, an item takes one once, and a release frees it', async () => {
  await server.deliver(...company('acme').history);
  const projects = entitlementOf(server, 'projects', 'org_acme');
  const becomes = await watchState(server, projects, 'type hasAccess usage balance totalAvailable');
  expect(await allocateAll(projects, 'b', 'a', 'b', 'A', 'c', 'a')).toEqual([
    true,
    true,
    true,
    true,
    false,
    true,
  ]);
  await becomes({ type: 'COUNTED', hasAccess: false, usage: '3', balance: '0', totalAvailable: '3' });

  const page = async (after) =>
    (
      await projects.read(
        `items(first: 2, after: ${JSON.stringify(after)}) { nodes { itemKey } pageInfo { endCursor } }`,
      )
    ).items;
  const first = await page(null);
  const rest = await page(first.pageInfo.endCursor);
  expect([...first.nodes, ...rest.nodes].map(({ itemKey }) => itemKey)).toEqual(['A', 'a', 'b']);

  for (const itemKey of ['a', 'a', 'never'])
    expect(await projects.release(itemKey)).toMatchObject({ allowed: true, entitlement: { usage: '2' } });
  await becomes({ hasAccess: true, balance: '1' });
  expect(await projects.events()).toEqual([
    'entitlement.access_gained',
    'entitlement.access_lost',
    'entitlement.access_gained',
  ]);
});

test('items outlive periods and plans, and a smaller plan shows overage and refuses new ones', async () => {
  const projects = entitlementOf(server, 'projects');
  const customer = customerOf(server, projects.customerKey);
  const changeTo = async (planKey) => {
    await wait(server, HOUR);
    await customer.changeTo(planKey, { timing: 'IMMEDIATE' });
    return projects.read();
  };
  await customer.subscribe('pro');
  await allocateAll(projects, 'a', 'b', 'c');
  await wait(server, 40 * DAY);
  expect(await changeTo('small')).toMatchObject({
    usage: '3',
    balance: '0',
    overage: '2',
    currentUsagePeriod: null,
  });
  await projects.release('c');
  expect(await allocateAll(projects, 'c', 'a')).toEqual([false, true]);

  expect(await changeTo('unlimited')).toMatchObject({
    hasAccess: true,
    usage: '2',
    balance: null,
    overage: '0',
  });
  expect(await allocateAll(projects, 'c', 'd')).toEqual([true, true]);
  await wait(server, HOUR);
  await customer.act('Cancel', { timing: 'IMMEDIATE' });
  expect(await allocateAll(projects, 'e')).toEqual([false]);
  await projects.release('a');
  await wait(server, HOUR);
  await customer.subscribe('pro');
  expect(await projects.read()).toMatchObject({ usage: '3', balance: '0', overage: '0' });
});

test("sources' limits add up, and a boolean source lifts them", async () => {
  const projects = entitlementOf(server, 'projects');
  await customerOf(server, projects.customerKey).subscribe('pro');
  await wait(server, 1);
  expect(await projects.create({ type: 'COUNTED', limit: 2 })).toMatchObject({ balance: '5' });
  expect(await projects.read('sources { limit }')).toEqual({ sources: [{ limit: '3' }, { limit: '2' }] });
  await wait(server, 1);
  await projects.delete();
  expect(await projects.create({ type: 'BOOLEAN' })).toMatchObject({ type: 'COUNTED', balance: null });
  expect(await allocateAll(projects, 'a', 'b', 'c', 'd')).not.toContain(false);
});

test('a threshold is sent each time that a count reaches it, and a report has the number at the end of each window', async () => {
  const thresholds = [{ type: 'USAGE_PERCENTAGE', value: 100 }];
  await addRule(server, 'BALANCE_THRESHOLD', [], { thresholds, featureKeys: ['projects'] });
  const projects = entitlementOf(server, 'projects');
  await projects.create({ type: 'COUNTED', limit: 2 });
  const from = iso(server.runtime.clock.now());
  const changes = [
    () => allocateAll(projects, 'a', 'b'),
    () => projects.release('a'),
    () => {},
    () => projects.allocate('c'),
  ];
  for (const change of changes) {
    await change();
    await server.settle();
    await wait(server, DAY);
  }
  expect((await projects.events()).filter((type) => type.includes('threshold'))).toHaveLength(2);
  const { usage } = await customerOf(server, projects.customerKey).read(
    `usage(featureKey: "projects", from: "${from}", windowSize: DAY) { total rows { value } }`,
  );
  expect([usage.total, ...usage.rows.map(({ value }) => value)]).toEqual(['2', '2', '1', '1', '2', '2']);
});

test("a deleted user's items are erased", async () => {
  const projects = entitlementOf(server, 'projects', 'user_gone');
  await projects.create({ type: 'COUNTED', limit: 2 });
  await projects.allocate('ada@example.com');
  await server.deliver(
    clerkEvent(
      'user.deleted',
      { id: 'user_gone', object: 'user', deleted: true },
      server.runtime.clock.now(),
    ),
  );
  expect(await projects.read('usage items { totalCount }')).toEqual({ usage: '0', items: { totalCount: 0 } });
});

test('a checking key allocates, but lists no items', async () => {
  const projects = entitlementOf(server, 'projects');
  await projects.create({ type: 'COUNTED', limit: 2 });
  const checker = await serviceKey(server, 'entitlements:check');
  const input = { customerKey: projects.customerKey, featureKey: 'projects', itemKey: 'a' };
  await server.mutate(ALLOCATE, { input }, checker);
  expect(await projects.read('usage items { totalCount }', checker)).toEqual({ usage: '1', items: null });
});

test.each([
  ['projects', ALLOCATE, { itemKey: '' }, 'INVALID itemKey'],
  ['projects', ALLOCATE, { itemKey: 'x'.repeat(192) }, 'INVALID itemKey'],
  ['seats', ALLOCATE, { itemKey: 'a' }, 'INVALID featureKey'],
  ['credits', ALLOCATE, { itemKey: 'a' }, 'INVALID featureKey'],
  ['nothing', ALLOCATE, { itemKey: 'a' }, 'NOT_FOUND featureKey'],
  ['projects', CREATE, { type: 'COUNTED', limit: 1.5 }, 'INVALID limit'],
  ['projects', CREATE, { type: 'COUNTED', limit: -1 }, 'INVALID limit'],
  ['projects', CREATE, { type: 'BOOLEAN', limit: 1 }, 'INVALID limit'],
  ['seats', CREATE, { type: 'COUNTED', limit: 1 }, 'INVALID type'],
])('bad input %# on %s is refused', async (featureKey, operation, fields, problem) => {
  expect(await entitlementOf(server, featureKey).refusal(operation, fields)).toEqual([problem]);
});
