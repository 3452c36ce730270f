import { expect, test } from 'vitest';
import { company } from '../support/clerk.js';
import { startServer } from '../support/server.js';
import { JoinedBillingEventsDocument } from './operations.generated.js';

test("a signed Clerk delivery reaches its owner's socket, joined across the three subgraphs", async () => {
  const server = await startServer();
  const acme = company('acme');
  await server.deliver(...acme.identity);
  const owner = await server
    .socket(await server.token(acme.member.id))
    .subscribe(JoinedBillingEventsDocument);
  const stranger = await server
    .socket(await server.token('user_stranger'))
    .subscribe(JoinedBillingEventsDocument);

  const response = await server.postClerk(acme.billing[0]);

  expect(response.status).toBe(200);
  expect(await owner.take(1)).toEqual([
    {
      cursor: expect.any(String),
      type: 'subscription.created',
      provider: 'CLERK',
      customer: { key: 'org_acme', organization: { name: 'acme Inc' } },
      subscription: {
        id: 'clerk:csub_acme',
        status: 'ACTIVE',
        grantsAccess: true,
        plan: { key: 'pro', name: 'Pro' },
      },
    },
  ]);
  expect(owner.errors).toEqual([]);
  expect(await server.deliveries({ type: 'subscription.created' })).toMatchObject([{ status: 'APPLIED' }]);
  expect(stranger.values).toEqual([]);
});
