import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { windowsOver } from '../../subgraphs/billing/usage/reports/windows.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import { NOW, startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { completion, iso, meter, UPSERT } from './support.js';

const SPRING = Date.parse('2025-03-28T23:00:00Z');

let server;

const request = (args, token) =>
  server.request(
    `{ meterQuery(meterSlug: "tokens", ${args}) { total rows { period { from to } groups value } } }`,
    {},
    token,
  );
const report = async (args, token) => (await request(args, token)).data.meterQuery;
const RECENT = `from: "${iso(NOW - 2 * DAY)}"`;

beforeAll(async () => {
  server = await startSharedServer();
  await server.deliver(...company('acme').identity);
  await meter(server);
  await server.mutate(UPSERT, { input: { key: 'org_acme', subjectKeys: ['project_1'] } });
  await sendUsage(
    server,
    completion('org_acme', 1, { model: 'small', time: NOW - 2 * DAY, consumer: 'web' }),
    completion('project_1', 20, { model: 'large', time: NOW - MINUTE, consumer: 'web' }),
    completion('project_1', 300, { model: 'large', consumer: 'cron' }),
    completion('other', 4000),
    ...Array.from({ length: 71 }, (_, hour) => completion('hourly', 1, { time: SPRING + hour * HOUR })),
  );
});

afterAll(() => server.stop());

test('day windows follow the time zone across a change to daylight-saving time', async () => {
  const { rows } = await report(
    `from: "${iso(SPRING)}", to: "2025-03-31T22:00:00Z", windowSize: DAY, timeZone: "Europe/Berlin"`,
  );

  expect(rows.map(({ period, value }) => [period.from, value])).toEqual([
    ['2025-03-28T23:00:00.000Z', '24'],
    ['2025-03-29T23:00:00.000Z', '23'],
    ['2025-03-30T22:00:00.000Z', '24'],
  ]);
});

test.each([
  ['DAY', 'America/New_York', '2025-11-01T04:00Z', '2025-11-04T05:00Z', [24, 25, 24]],
  ['DAY', 'America/Havana', '2025-03-08T05:00Z', '2025-03-11T04:00Z', [24, 23, 24]],
  ['DAY', 'Pacific/Apia', '2011-12-29T10:00Z', '2011-12-31T10:00Z', [24, 24]],
  ['HOUR', 'Asia/Kolkata', '2025-01-01T00:00Z', '2025-01-01T02:00Z', [0.5, 1, 0.5]],
  ['HOUR', 'Australia/Lord_Howe', '2025-04-05T13:00Z', '2025-04-05T16:30Z', [1, 1.5, 1]],
  ['MONTH', 'Europe/Berlin', '2024-01-30T23:00Z', '2024-03-31T22:00Z', [24, 29 * 24, 31 * 24 - 1]],
])('%s windows in %s have the length of the local ones', (size, zone, from, to, hours) => {
  const windows = [...windowsOver(Date.parse(from), Date.parse(to), size, zone)];

  expect(windows.slice(1).map((end, index) => (end - windows[index]) / HOUR)).toEqual(hours);
});

test('a backend groups by customer, by dimension and by consumer, and filters by them', async () => {
  const figures = async (args) =>
    (await report(`${RECENT}, ${args}`)).rows.map(({ groups, value }) => [...Object.values(groups), value]);

  expect(await figures('groupBy: ["customer", "model"]')).toEqual([
    ['org_acme', 'large', '320'],
    ['org_acme', 'small', '1'],
    ['other', null, '4000'],
  ]);
  expect(
    await figures('groupBy: ["subject"], filters: [{ dimension: "consumer", eq: "web", ne: null }]'),
  ).toEqual([
    ['org_acme', '1'],
    ['project_1', '20'],
  ]);
  expect(await figures('groupBy: ["consumer"], filters: [{ dimension: "model", like: "l%" }]')).toEqual([
    ['cron', '300'],
    ['web', '20'],
  ]);
});

test("users and portal tokens read their own usage and nobody else's", async () => {
  const member = await server.token('user_member_acme', { organizationId: 'org_acme' });
  const portal = await portalToken(server, 'org_acme', { meterSlugs: ['tokens'] });

  for (const token of [member, portal]) {
    expect((await report(RECENT, token)).total).toBe('321');
    expect(await report('customerKey: "other"', token)).toBeNull();
    expect((await report('filters: [{ dimension: "subject", eq: "other" }]', token)).rows).toEqual([]);
    for (const revealing of [
      'groupBy: ["subject"]',
      'filters: [{ dimension: "subject", or: [{ like: "a%" }] }]',
    ]) {
      expect((await request(revealing, token)).errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
    }
  }
});

test('a portal token for other meters reads neither the meter nor its features', async () => {
  const token = await portalToken(server, 'org_acme', { meterSlugs: ['storage'] });
  const { customer } = await server.query(
    '{ customer(key: "org_acme") { usage(featureKey: "large") { total } } }',
    {},
    token,
  );

  expect(customer.usage).toBeNull();
  expect(await report(RECENT, token)).toBeNull();
});

test("a feature's chart has the last 30 windows, empty ones too", async () => {
  const { customer } = await server.query(`{
    customer(key: "org_acme") { usage(featureKey: "large", windowSize: DAY) { period { from } total rows { value } } }
  }`);

  expect(customer.usage).toMatchObject({ period: { from: iso(NOW - 29 * DAY) }, total: '320' });
  expect(customer.usage.rows.map(({ value }) => value)).toEqual([...Array(28).fill('0'), '20', '300']);
});

test.each([
  ['from: "2000-01-01T00:00:00Z", windowSize: MINUTE', 'TOLLGRAPH_MAX_USAGE_QUERY_ROWS'],
  ['timeZone: "Mars/Olympus"', 'IANA'],
  ['groupBy: ["colour"]', 'no dimension "colour". It has customer, subject, consumer, subscription, model.'],
  [`from: "${iso(NOW)}", to: "${iso(NOW)}"`, 'must be before'],
])('%s is refused with the reason', async (args, reason) => {
  const { errors } = await request(args);

  expect(errors).toMatchObject([
    { message: expect.stringContaining(reason), extensions: { code: 'BAD_USER_INPUT' } },
  ]);
});

test('aliases share the limit on windows', async () => {
  const field = `usage(featureKey: "tokens", from: "${iso(NOW - 4 * DAY)}", windowSize: MINUTE) { total }`;
  const errorsOf = async (fields) =>
    (await server.request(`{ customer(key: "org_acme") { ${fields} } }`)).errors;

  expect(await errorsOf(`a: ${field}`)).toBeUndefined();
  expect(await errorsOf(`a: ${field} b: ${field}`)).toHaveLength(1);
});
