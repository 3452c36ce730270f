import { expect, test } from 'vitest';
import { z } from 'zod';
import { ApiClient, bearer } from '../../providers/api/client.js';
import { API_KEY, startFakeApi } from '../support/providers.js';

async function clientOf(replies, { key = API_KEY, ...options } = {}) {
  const api = await startFakeApi('stripe', () => (replies.length > 1 ? replies.shift() : replies[0]));
  const client = new ApiClient({ url: api.url, ...options }, bearer(key));
  return { api, get: () => client.get('/things', z.unknown()) };
}

const atOnce = (status) => ({ status, headers: { 'retry-after': '0' } });

test('a 429 is waited out for as long as Retry-After says, and the answer is dated by the last attempt', async () => {
  const { api, get } = await clientOf([
    { status: 429, headers: { 'retry-after': '1' } },
    { body: { ok: true } },
  ]);

  const { body, startedAt } = await get();

  expect(body).toEqual({ ok: true });
  expect(startedAt - api.requests[0].at).toBeGreaterThanOrEqual(990);
  expect(startedAt).toBeLessThanOrEqual(api.requests[1].at);
});

test.each([
  ['a server error', atOnce(500), 4],
  ['a rate limit', atOnce(429), 10],
  [
    'a rate limit that lasts for hours',
    { status: 429, headers: { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' } },
    1,
  ],
  ['a bad request', { status: 400 }, 1],
  ['a redirect', { status: 302, headers: { location: '/v1/elsewhere' } }, 1],
])('%s is given up after a bounded number of tries', async (_case, reply, tries) => {
  const { api, get } = await clientOf([reply]);

  await expect(get()).rejects.toThrow(`GET /things answered ${reply.status}.`);

  expect(api.requests.map(({ path }) => path)).toEqual(Array(tries).fill('/things'));
});

test('a request that hangs is tried again', async () => {
  const { get } = await clientOf([new Promise(() => {}), { body: { ok: true } }], { timeoutMs: 1000 });

  expect((await get()).body).toEqual({ ok: true });
});

test('numbers keep all their digits', async () => {
  const { get } = await clientOf([{ body: '{"amount": 12345678901234567.89}' }]);

  expect((await get()).body).toEqual({ amount: '12345678901234567.89' });
});

test.each([
  ['the provider quotes it', API_KEY],
  ['it is no valid header', `${API_KEY}\nmore`],
])('an error never shows the key, even if %s', async (_case, key) => {
  const { get } = await clientOf([{ status: 401, body: { message: `Invalid key ${API_KEY}` } }], { key });

  const error = await get().catch((thrown) => thrown);

  expect(error.message).toMatch(/^GET \/things/);
  expect(`${error.stack} ${error.cause}`).not.toContain(API_KEY);
});
