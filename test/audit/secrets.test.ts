import { expect, test } from 'vitest';
import { auditEntries } from '../../platform/subgraph/audit/tables.js';
import { IMPORT, REVOKE, verify } from '../keys/support.js';
import { ON_LOOPBACK, startChannel } from '../notifications/support.js';
import { apiKey, portalToken, serviceKey } from '../support/credentials.js';
import { everythingStored } from '../support/graph.js';
import { secretsIn } from '../support/secrets.js';
import { ADMIN_KEY, startServer } from '../support/server.js';

// The logs, audit entries and SQLite files of all other tests are searched when the run ends, in support/global-setup.ts.

test('no key, token or secret is in the logs or the audit log, and no key or token in the database', async () => {
  const server = await startServer(ON_LOOPBACK);
  const created = await apiKey(server, { customerKey: 'ada' });
  const rolled = await server.mutate(
    `mutation { apiKeyRoll(id: "${created.id}") { secret userErrors { code } } }`,
  );
  const imported = 'test-secret-from-another-system';
  await server.mutate(IMPORT, { input: { keys: [{ secret: imported, customerKey: 'ada' }] } });
  const header = 'test-secret-of-the-receiver';
  const channel = await startChannel(server, { headers: { authorization: header } });
  await channel.ping();
  await channel.take(1);
  const recognizable = [
    created.secret,
    rolled.secret,
    await serviceKey(server, 'identity:write'),
    await portalToken(server, 'ada'),
    await server.token('user_ada'),
    channel.signingSecret,
  ];
  const secrets = [...recognizable, imported, ADMIN_KEY];
  expect(secretsIn(secrets.join(' '))).toHaveLength(secrets.length);

  // Each is used as it should be, and in the ways in which people slip.
  for (const secret of secrets) {
    await verify(server, secret);
    await server.request(REVOKE, { id: 'missing' }, secret);
    await server.request(REVOKE, { id: 'missing' }, `${secret}x`);
    await server.request(IMPORT, { input: { keys: [{ secret, expiresAt: secret }] } });
    await server.request(IMPORT, { input: { keys: [{ secret, sha256: secret }] } });
    await server.request(`mutation { apiKeyRevoke(key: "${secret}") }`);
    await server
      .socket(secret)
      .query('{ __typename }')
      .catch(() => {});
  }
  for (const secret of recognizable) {
    const body = JSON.stringify({ query: REVOKE, variables: { id: secret } });
    await server.post('/graphql', body, {
      authorization: `Bearer ${ADMIN_KEY}`,
      'user-agent': `curl ${secret}`,
    });
  }

  const audit = await server.runtime.database.read.find(auditEntries, {});
  expect(audit.length).toBeGreaterThan(5 * secrets.length);
  expect(secretsIn(JSON.stringify(audit))).toEqual([]);
  expect(secretsIn(JSON.stringify(server.logs))).toEqual([]);
  // Sending needs these two, so they are stored once each, with the channel.
  expect(secretsIn(await everythingStored(server))).toEqual(secretsIn(`${header} ${channel.signingSecret}`));
});
