import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { ADMIN_KEY } from './server.js';

/** A CloudEvent with a new id. `time` may be a number. */
export function usageEvent({ time, ...fields }) {
  return {
    specversion: '1.0',
    id: randomUUID(),
    source: 'tests',
    time: typeof time === 'number' ? new Date(time).toISOString() : time,
    ...fields,
  };
}

export function postUsage(server, body, token = ADMIN_KEY) {
  return server.post('/api/v1/events', typeof body === 'string' ? body : JSON.stringify(body), {
    'content-type': 'application/cloudevents-batch+json',
    ...(token && { authorization: `Bearer ${token}` }),
  });
}

/** Sends one batch, which must be accepted. Each event needs `type` and `subject`. */
export async function sendUsage(server, ...events) {
  const response = await postUsage(server, events.map(usageEvent));
  expect(response.status, await response.text()).toBe(204);
}
