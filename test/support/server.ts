import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'svix';
import { expect, inject, onTestFinished } from 'vitest';
import { startLocalIssuer } from '../../cli/dev/issuer.js';
import { createLogger } from '../../platform/logger.js';
import { auditEntries } from '../../platform/subgraph/audit/tables.js';
import { settle } from '../../platform/work/settle.js';
import { checkClerkEvent } from './clerk-spec.js';
import { borrowDatabase } from './databases.js';
import { startTollgraph } from './deployment.js';
import { ClockAdvanceDocument, DeliveriesDocument } from './operations.generated.js';
import { secretsIn } from './secrets.js';
import { openSocket } from './sockets.js';

export const ADMIN_KEY = 'test-admin-key-0123456789abcdefghijklmnop';
export const CLERK_SECRET = `whsec_${Buffer.from('a signing secret for the tests').toString('base64')}`;

/** Where the test clock starts, unless a test sets TOLLGRAPH_TEST_CLOCK (to '' for real time). */
export const NOW = Date.parse('2026-03-01T00:00:00.000Z');

export function svixHeaders(
  body,
  { id = `msg_${randomUUID()}`, secret = CLERK_SECRET, at = new Date() } = {},
) {
  return {
    'svix-id': id,
    'svix-timestamp': String(Math.floor(at.getTime() / 1000)),
    'svix-signature': new Webhook(secret).sign(id, at, body),
  };
}

/** Has the end of the run find them, as it does those in logs. A test may have broken its database. */
async function noteAuditedSecrets({ database }) {
  const entries = await database.read.find(auditEntries, {}).catch(() => []);
  for (const line of entries.map((entry) => `${JSON.stringify(entry)}\n`))
    if (secretsIn(line).length > 0) appendFileSync(join(inject('run').folder, 'servers.log'), line);
}

/** A whole Tollgraph on a port and a database of its own, stopped when the test ends. */
export async function startServer(settings, options) {
  const server = await startSharedServer(settings, options);
  onTestFinished(() => server.stop());
  return server;
}

/** For `beforeAll`. The caller stops it. */
export async function startSharedServer(settings = {}, { split } = {}) {
  const database = settings.DATABASE_URL ? null : await borrowDatabase();
  const issuer = await startLocalIssuer(inject('run').signingKey);
  const environment = {
    PORT: '0',
    DATABASE_URL: database?.url,
    TOLLGRAPH_ADMIN_KEY: ADMIN_KEY,
    TOLLGRAPH_CHECK_WRITES: 'true',
    TOLLGRAPH_TEST_CLOCK: new Date(NOW).toISOString(),
    CLERK_WEBHOOK_SECRET: CLERK_SECRET,
    ...issuer.environment,
    ...settings,
  };
  const logs = [];
  const logger = createLogger('debug', {
    write(line) {
      logs.push(JSON.parse(line));
      appendFileSync(join(inject('run').folder, 'servers.log'), line);
      if (process.env.TEST_LOGS) process.stderr.write(line);
    },
  });
  let app = await startTollgraph(environment, logger, split);
  const sockets = [];
  let stopping;

  const server = {
    environment,
    issuer,
    logs,
    url: app.url,
    get deployment() {
      return app;
    },
    get runtime() {
      return app.runtime;
    },

    /** The runtime that runs a subgraph, which in split mode is not the gateway's. */
    runtimeOf: (name) => app.runtimeOf(name),

    post: (path, body, headers = {}) =>
      fetch(server.url + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body,
      }),

    /** The whole response. The token is the admin key by default, and null is anonymous. */
    async request(operation, variables = {}, token = ADMIN_KEY) {
      const body = JSON.stringify({ query: String(operation), variables });
      const response = await server.post('/graphql', body, token ? { authorization: `Bearer ${token}` } : {});
      return { status: response.status, ...(await response.json()) };
    },

    /** The data of a response that must have no errors. */
    async query(operation, variables = {}, token = ADMIN_KEY) {
      const { data, errors } = await server.request(operation, variables, token);
      expect(errors, JSON.stringify(logs.filter(({ level }) => level === 'error').slice(-2))).toBeUndefined();
      return data;
    },

    /** The payload of a mutation that must have no errors. It must select `userErrors`. */
    async mutate(operation, variables = {}, token = ADMIN_KEY) {
      const [payload] = Object.values(await server.query(operation, variables, token));
      expect(payload.userErrors).toEqual([]);
      return payload;
    },

    /** Posts one Clerk delivery, signed by Svix's own library. */
    postClerk(payload, options) {
      checkClerkEvent(payload);
      const body = typeof payload === 'string' ? payload : JSON.stringify(payload);
      return server.post('/webhooks/clerk', body, svixHeaders(body, options));
    },

    /** Posts Clerk deliveries in order, and waits until they have had all their effects. */
    async deliver(...payloads) {
      for (const payload of payloads) expect((await server.postClerk(payload)).status).toBe(200);
      await server.settle();
    },

    settle: () => settle(app.runtime),

    deliveries: async (filter = {}) =>
      (await server.query(DeliveriesDocument, filter)).webhookDeliveries.nodes,

    advanceClock: (to) => server.mutate(ClockAdvanceDocument, { to: new Date(to).toISOString() }),

    /** A Clerk v2 session token. */
    token: (userId, { organizationId, role = 'member', lifetime = 600, ...claims } = {}) =>
      issuer.sign(
        {
          sub: userId,
          sid: `sess_${userId}`,
          v: 2,
          ...(organizationId && { o: { id: organizationId, rol: role } }),
          ...claims,
        },
        lifetime,
      ),

    socket(token = ADMIN_KEY, options) {
      sockets.push(openSocket(server.url, token, options));
      return sockets.at(-1);
    },

    /** Stops and starts again on the same port and database. `whileDown` runs in between. */
    async restart(changes = {}, whileDown = async () => {}) {
      await app.stop();
      await whileDown();
      app = await startTollgraph(
        Object.assign(environment, { PORT: new URL(server.url).port }, changes),
        logger,
        split,
      );
    },

    stop: () =>
      (stopping ??= (async () => {
        for (const socket of sockets) await Promise.resolve(socket.client.dispose()).catch(() => {});
        await noteAuditedSecrets(app.runtime);
        await app.stop();
        await issuer.stop();
        await database?.giveBack();
      })()),
  };
  return server;
}
