import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EVENT_EFFECTS, expectEffect } from '../clerk/event-effects.js';
import { eventFaults, hasClerkSpecs, offSpec, replyFaults, requestFaults } from '../support/clerk-spec.js';
import { clerkEvent, clerkUser, company } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { startServer, startSharedServer } from '../support/server.js';
import { casesIn, hasCases, readCase, readCaseText } from './cases.js';

/** The examples share their ids, so each type gets its own. Many of them lack fields that their own schemas require. */
function example(type, idSuffix) {
  const ownIds = readCaseText(`clerk-examples/${type}.json`).replaceAll(
    /"([a-z_]+_(?:[0-9]\w{26}|abcd))"/g,
    `"$1_${idSuffix}"`,
  );
  return offSpec(JSON.parse(ownIds));
}

describe.skipIf(!hasCases)("Clerk's published examples", () => {
  let server;
  beforeAll(
    async () => void (server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: '2024-05-28T12:00:00Z' })),
  );
  afterAll(() => server.stop());

  test('are all covered', () => {
    expect(casesIn('clerk-examples').sort()).toEqual(
      Object.keys(EVENT_EFFECTS)
        .map((type) => `clerk-examples/${type}.json`)
        .sort(),
    );
  });

  test.each(Object.keys(EVENT_EFFECTS))('%s has its effect', async (type) => {
    const payload = example(type, type.replace('.', '_'));
    const creation = example(type.replace(/\..*/, '.created'), type.replace('.', '_'));
    creation.data.id = payload.data.id;

    await expectEffect(expect, server, payload, creation);
  });

  test('leave no one-time code or invitation link behind', async () => {
    expect(await everythingStored(server)).not.toMatch(/\b123456\b|accept-invitation|DOCTYPE/);
  });
});

describe.skipIf(!hasCases)("Clerk's files, byte for byte", () => {
  test('none ends FAILED or IGNORED', async () => {
    const server = await startServer();
    const paths = [...casesIn('clerk-examples'), ...casesIn('captured/clerk')];

    await server.deliver(...paths.map(readCaseText));

    expect((await server.deliveries()).map(({ status }) => status)).toEqual(paths.map(() => 'APPLIED'));
  });

  test('a captured user has their addresses and accounts', async () => {
    const server = await startServer();
    const [created, updated, deleted] = ['created', 'updated', 'deleted'].map((action) =>
      readCase(`captured/clerk/user.${action}.json`),
    );
    const read = async ({ data }) =>
      (
        await server.query(
          'query ($id: ID!) { user(id: $id) { firstName primaryEmail emailAddresses { isVerified } externalAccounts { service } updatedAt } }',
          data,
        )
      ).user;

    await server.deliver(
      // They were captured before some fields existed.
      ...[created, updated, { ...created, data: { ...created.data, id: deleted.data.id } }, deleted].map(
        offSpec,
      ),
    );

    expect(await read(created)).toMatchObject({
      primaryEmail: created.data.email_addresses[0].email_address,
    });
    expect(await read(updated)).toEqual({
      firstName: 'Robin',
      primaryEmail: 'person-770d@example.com',
      emailAddresses: [{ isVerified: true }],
      externalAccounts: [{ service: 'google' }],
      updatedAt: '2025-09-13T23:24:37.456Z',
    });
    expect(await read(deleted)).toBeNull();
  });
});

describe.skipIf(!hasClerkSpecs)("Clerk's specifications", () => {
  const acme = company('acme');
  const get = (path, query = {}) => ({
    method: 'GET',
    path,
    query,
    headers: { 'clerk-api-version': '2026-05-12' },
  });

  test("take the tests' payloads, and refuse a missing, mistyped or invented field", () => {
    expect(acme.history.flatMap(eventFaults)).toEqual([]);
    for (const fields of [{ banned: undefined }, { banned: 'no' }, { invented: true }])
      expect(eventFaults(clerkEvent('user.updated', clerkUser('user_1', 1, fields)))).toHaveLength(1);
  });

  test("refuse an unknown path or parameter, a page that is too long, and a webhook's shape in a reply", () => {
    expect(requestFaults(get('/users', { limit: '500', starting_after: 'user_1' }))).toEqual([]);
    for (const request of [
      get('/billing/payments'),
      get('/organizations', { starting_after: 'org_1' }),
      get('/users', { limit: '501' }),
    ])
      expect(requestFaults(request)).toHaveLength(1);
    expect(
      replyFaults(get('/organizations/org_1/billing/subscription'), { body: acme.subscription }),
    ).not.toEqual([]);
  });
});
