import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as airwallex from '../airwallex/payloads.js';
import { applyCatalog } from '../catalog/support.js';
import * as polar from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { customerOf, fee, included, METERING, plan, report, sso, tokens } from '../subscriptions/support.js';
import { company } from '../support/clerk.js';
import { apiKey, serviceKey } from '../support/credentials.js';
import { blankDatabase } from '../support/databases.js';
import { MIRRORED_LISTS, wholeGraphQueries } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';

const LISTS = [...MIRRORED_LISTS, 'meters', 'features', 'consumers', 'apiKeys', 'serviceKeys'];

const BILLS = `{ customer(key: "native") {
  entitlements { featureKey hasAccess balance }
  invoices { nodes { number status total { amount } } }
} }`;

/** Something of each kind that is stored: mirrors, a catalog, usage, invoices, timers and keys. */
async function fill(server) {
  await applyCatalog(server, {
    ...METERING,
    plans: [plan('pro', [fee(30), tokens(0.01, included(1000)), sso])],
  });
  await server.deliver(...company('acme').history);
  for (const [name, { purchase }] of Object.entries({ polar, stripe, airwallex }))
    await deliverFrom(server, name, ...purchase());

  const customer = customerOf(server, 'native');
  await customer.subscribe('pro');
  await customer.use(1500);
  await server.advanceClock('2026-04-10T00:00:00Z');
  await report(server, (await customer.invoices())[0], 'PAID');
  await customer.use(1200);
  await server.settle();
  return {
    backendKey: await serviceKey(server, 'billing:read'),
    consumerKey: (await apiKey(server, { customerKey: 'native' })).secret,
  };
}

/** Writes a database, and a conversation that this version has with it and every later one must have too. */
export async function recordRelease(folder, engine) {
  const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL: await blankDatabase() });
  const { backendKey, consumerKey } = await fill(server);
  const database = engine.dump(server.environment.DATABASE_URL);

  const questions = [
    ...wholeGraphQueries(LISTS).map((query) => ({ query })),
    { query: `{ apiKeyVerification(key: "${consumerKey}") { valid customer { key } } }` },
    { query: BILLS, token: backendKey },
    { query: 'mutation { clockAdvance(to: "2026-05-02T00:00:00Z") { userErrors { message } } }' },
    { query: BILLS, token: backendKey },
  ];
  const answers = [];
  for (const { query, token } of questions)
    answers.push({ query, token, data: await server.query(query, {}, token) });

  mkdirSync(folder, { recursive: true });
  // What a release has left is never replaced.
  writeFileSync(join(folder, engine.databaseFile), gzipSync(database, { level: 9 }), { flag: 'wx' });
  writeFileSync(
    join(folder, engine.answersFile),
    `[\n${answers.map((answer) => JSON.stringify(answer)).join(',\n')}\n]\n`,
  );
  copyFileSync('schema/api.graphql', join(folder, 'api.graphql'));
}
