import { OpenMeter } from '@openmeter/sdk';
import { CloudEvent, HTTP } from 'cloudevents';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { DatabaseError } from '../../platform/database/errors.js';
import { Transaction } from '../../platform/database/transaction.js';
import { auditEntries } from '../../platform/subgraph/audit/tables.js';
import { serviceKey } from '../support/credentials.js';
import { ADMIN_KEY, NOW, startSharedServer } from '../support/server.js';
import { postUsage, sendUsage, usageEvent } from '../support/usage.js';
import { completion, iso, meter, meteredFor } from './support.js';

const INGEST = `mutation ($events: [JSON!]!) {
  usageIngest(events: $events) { accepted duplicates unreadable userErrors { code field } }
}`;
const EVENTS = `query ($subject: String, $hasProblems: Boolean) {
  usageEvents(subject: $subject, hasProblems: $hasProblems) {
    nodes { eventId time consumer subscription data problems { meterSlug reason } }
  }
}`;
const authorization = `Bearer ${ADMIN_KEY}`;

let server;

beforeAll(async () => {
  server = await startSharedServer({
    TOLLGRAPH_MAX_USAGE_BATCH_EVENTS: '200',
    TOLLGRAPH_MAX_USAGE_BATCH_BYTES: '100000',
  });
  await meter(server);
});

afterAll(() => server.stop());

test('the cloudevents package works in structured and binary mode', async () => {
  const event = (tokens) =>
    new CloudEvent({ ...completion('ce', tokens), source: '/api', time: iso(NOW - 1), consumer: '100%' });
  for (const { headers, body } of [HTTP.structured(event(1)), HTTP.binary(event(20))]) {
    const response = await server.post('/api/v1/events', body, { ...headers, authorization });
    expect(response.status).toBe(204);
  }

  expect(await meteredFor(server, 'ce')).toBe('21');
  const { usageEvents } = await server.query(EVENTS, { subject: 'ce' });
  expect(usageEvents.nodes).toMatchObject(Array(2).fill({ time: iso(NOW - 1), consumer: '100%' }));
});

test('binary mode decodes percent-encoded attributes', async () => {
  const headers = { 'ce-id': 'b', 'ce-source': 's', 'ce-type': 'completion', 'ce-subject': 'Zo%C3%AB' };
  await server.post('/api/v1/events', '{"tokens":3}', { ...headers, authorization });

  expect(await meteredFor(server, 'Zoë')).toBe('3');
});

test("OpenMeter's SDK sends one event and a batch", async () => {
  const { events } = new OpenMeter({ baseUrl: server.url, apiKey: await serviceKey(server, 'usage:ingest') });
  const time = new Date(NOW);
  await events.ingest(completion('sdk', 1, { time }));
  await events.ingest([completion('sdk', 20, { time }), completion('sdk', '300', { time })]);

  expect(await meteredFor(server, 'sdk')).toBe('321');
  await expect(events.ingest(completion('', 1))).rejects.toThrow();
});

test('only a key with the scope may send usage, and others are audited', async () => {
  const statusWith = async (token) => (await postUsage(server, [], token)).status;

  expect(await statusWith(null)).toBe(401);
  expect(await statusWith(await serviceKey(server, 'billing:write'))).toBe(403);
  expect(await statusWith(await server.token('user_1'))).toBe(403);
  expect(await statusWith(ADMIN_KEY)).toBe(204);
  const audited = await server.runtime.database.read.find(auditEntries, { action: 'usageIngest' });
  expect(audited.map(({ outcome }) => outcome)).toEqual(Array(3).fill('DENIED'));
});

test('the first event with a source and id wins, and case counts', async () => {
  const event = (tokens, id, source = 'a') => usageEvent(completion('twice', tokens, { id, source }));
  const first = await server.mutate(INGEST, { events: [event(1, 'x'), event(9000, 'x'), event(20, 'X')] });
  const second = await server.mutate(INGEST, { events: [event(9000, 'x'), event(300, 'x', 'b')] });

  expect(first).toMatchObject({ accepted: 2, duplicates: 1 });
  expect(second).toMatchObject({ accepted: 1, duplicates: 1 });
  expect(await meteredFor(server, 'twice')).toBe('321');
});

test('overlapping batches that are sent at once count each event once', async () => {
  const batch = (start) =>
    Array.from({ length: 20 }, (_, index) => completion('race', 1, { id: `race-${start + index}` }));
  await Promise.all(Array.from({ length: 30 }, (_, index) => sendUsage(server, ...batch(10 * index))));

  expect(await meteredFor(server, 'race')).toBe('310');
});

test('a retry after a failed write counts, since the id was not claimed', async () => {
  const event = usageEvent(completion('retry', 5));
  const lock = Transaction.prototype.lock;
  // The customer's lock is taken after the event and its rollups have been written.
  const fault = vi.spyOn(Transaction.prototype, 'lock').mockImplementation(function (...locks) {
    if (locks.some(({ name }) => name === 'customer:retry'))
      throw new DatabaseError(new Error('The disk is full.'));
    return lock.apply(this, locks);
  });
  onTestFinished(() => fault.mockRestore());

  expect((await postUsage(server, event)).status).toBe(503);
  expect(await meteredFor(server, 'retry')).toBe('0');
  fault.mockRestore();
  expect((await postUsage(server, event)).status).toBe(204);
  expect(await meteredFor(server, 'retry')).toBe('5');
});

test('a malformed batch is refused whole, naming each index and field', async () => {
  const good = usageEvent(completion('refused', 1));
  const response = await postUsage(server, [
    good,
    { ...good, id: undefined, time: '2026-02-30T00:00:00Z' },
    null,
    { ...good, subject: 'x'.repeat(192), data: [1] },
    { ...good, specversion: '0.3', source: 'a\u0000' },
  ]);

  expect(response.status).toBe(400);
  expect(response.headers.get('content-type')).toContain('application/problem+json');
  const { detail, errors } = await response.json();
  expect(detail).toContain('Event 1: `id` is required.');
  expect(errors.map(({ index, field }) => `${index} ${field}`)).toEqual([
    '1 id',
    '1 time',
    '2 null',
    '3 subject',
    '3 data',
    '4 specversion',
    '4 source',
  ]);
  expect(await meteredFor(server, 'refused')).toBe('0');
  const { usageIngest } = await server.query(INGEST, { events: [good, { ...good, type: 7 }] });
  expect(usageIngest.userErrors).toEqual([{ code: 'INVALID', field: ['events', '1', 'type'] }]);
});

test.each([
  ['too many events', JSON.stringify(Array(201).fill({})), 413, 'TOLLGRAPH_MAX_USAGE_BATCH_EVENTS'],
  ['too many bytes', `"${'x'.repeat(100_000)}"`, 413, 'TOLLGRAPH_MAX_USAGE_BATCH_BYTES'],
  ['deep nesting', '['.repeat(100), 400, 'TOLLGRAPH_MAX_JSON_DEPTH'],
  ['broken JSON', '{"id":', 400, 'not valid JSON'],
  ['no body', '', 400, 'not valid JSON'],
])('a body with %s is refused with the reason', async (_name, body, status, reason) => {
  const response = await postUsage(server, body);

  expect(await response.json()).toMatchObject({ status, detail: expect.stringContaining(reason) });
});

test('quantities above 2^53 and tenths keep every digit', async () => {
  const text = JSON.stringify(['BIG', 0.1, 0.2].map((tokens) => usageEvent(completion('exact', tokens))));
  await postUsage(server, text.replace('"BIG"', '9007199254740993'));

  expect(await meteredFor(server, 'exact')).toBe('9007199254740993.3');
});

test('an event that a meter cannot read is kept, and listed with the reason', async () => {
  const events = [4, 'many', undefined, '1e999'].map((tokens, index) =>
    usageEvent(completion('odd', tokens, { id: `odd-${index}`, subscription: 'sub_1' })),
  );

  expect(await server.mutate(INGEST, { events })).toMatchObject({ accepted: 4, unreadable: 3 });
  expect(await meteredFor(server, 'odd')).toBe('4');
  const { usageEvents } = await server.query(EVENTS, { subject: 'odd', hasProblems: true });
  const notANumber = [{ meterSlug: 'tokens', reason: expect.stringContaining('is not a decimal number') }];
  expect(usageEvents.nodes).toMatchObject([
    { eventId: 'odd-3', problems: notANumber },
    { eventId: 'odd-2', problems: [{ reason: 'The data has no value at $.tokens.' }] },
    {
      eventId: 'odd-1',
      problems: notANumber,
      data: { tokens: 'many' },
      subscription: 'sub_1',
      time: iso(NOW),
    },
  ]);
});
