import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { findProvider } from '../../providers/registry.js';
import { checkClerkEvent } from './clerk-spec.js';

/** Settings that open the webhook route of every provider but Clerk, whose route is always open in tests. */
export const WEBHOOK_SECRETS = {
  POLAR_WEBHOOK_SECRET: `whsec_${Buffer.from('a Polar secret for the tests').toString('base64')}`,
  SPAIRE_WEBHOOK_SECRET: 'spaire_whs_a_secret_for_the_tests',
  AIRWALLEX_WEBHOOK_SECRET: 'an-airwallex-secret-for-the-tests',
  STRIPE_WEBHOOK_SECRET: 'whsec_a_stripe_secret_for_the_tests',
};

export const API_KEY = 'a-provider-key-that-must-never-be-shown';

/** Posts one delivery, signed with the server's secret for the provider. */
export function postWebhook(server, name, payload, { id = `msg_${randomUUID()}`, at = Date.now() } = {}) {
  if (name === 'clerk') checkClerkEvent(payload);
  const { signing, settings } = findProvider(name);
  const [secret] = server.environment[settings.webhookSecrets.variable].split(',');
  const body = typeof payload === 'string' ? payload : JSON.stringify(payload);
  return server.post(`/webhooks/${name}`, body, signing.sign(Buffer.from(body), secret, at, id));
}

/** Posts deliveries in order, and waits until they have had all their effects. */
export async function deliverFrom(server, name, ...payloads) {
  for (const payload of payloads) expect((await postWebhook(server, name, payload)).status).toBe(200);
  await server.settle();
}

/**
 * A stand-in for a provider's API, closed when the test ends. `answer` gets `{ method, path, query, headers }`
 * and gives `{ status, headers, body }`, or nothing for a 404. `api.intercept` may answer before it does.
 */
export async function startFakeApi(name, answer) {
  const http = createServer(async (incoming, outgoing) => {
    const { pathname, searchParams } = new URL(incoming.url, 'http://localhost');
    const request = {
      method: incoming.method,
      path: pathname.replace(/^\/v1/, ''),
      query: Object.fromEntries(searchParams),
      headers: incoming.headers,
      at: Date.now(),
    };
    api.requests.push(request);
    const reply = (await api.intercept(request)) ??
      (await answer(request)) ?? { status: 404, body: { error: 'not_found' } };
    outgoing.writeHead(reply.status ?? 200, { 'content-type': 'application/json', ...reply.headers });
    outgoing.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body ?? {}));
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    http.closeAllConnections();
    http.close();
  });
  const url = `http://127.0.0.1:${http.address().port}/v1`;
  const prefix = name.toUpperCase();
  const api = {
    url,
    requests: [],
    intercept: () => undefined,
    /** For `startServer`. */
    settings: { [`${prefix}_API_KEY`]: API_KEY, [`${prefix}_API_URL`]: url },
  };
  return api;
}
