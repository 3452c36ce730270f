import { expect, test, vi } from 'vitest';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { applyDeliveries } from '../../platform/work/mirror/mirror.js';
import { mirroredObjects } from '../../platform/work/mirror/tables.js';
import { billingProjector } from '../../subgraphs/billing/mirror/projector.js';
import { subscriptions } from '../../subgraphs/billing/records/subscriptions/tables.js';
import { customer, day, polarEvent, subscription } from '../polar/payloads.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { bareRuntime } from '../support/runtime.js';
import { startServer } from '../support/server.js';

const updates = (fields) =>
  Array.from({ length: 8 }, (_, n) =>
    polarEvent(
      'subscription.updated',
      subscription(`sub_${n}`, customer(`cus_${n}`, { external_id: `user_${n}` }), fields),
    ),
  );

test('a batch of changed subscriptions takes the same number of reads, whatever its size', async () => {
  const [server, recorder] = [await startServer(WEBHOOK_SECRETS), await startServer(WEBHOOK_SECRETS)];
  await deliverFrom(server, 'polar', ...updates({}));
  // The other server only turns payloads into deliveries, so that this test decides what shares a batch.
  await deliverFrom(
    recorder,
    'polar',
    ...updates({ modified_at: day(1), customer_cancellation_comment: 'New' }),
  );
  const later = await recorder.runtime.database.read.find(deliveries, {});
  const { runtime } = server;
  const readsFor = (batch) =>
    runtime.database.write(async (tx) => {
      const run = vi.spyOn(tx, 'runStatement');
      await applyDeliveries(runtime, tx, [billingProjector], batch);
      return run.mock.calls.map(([{ text }]) => text).filter((text) => text.startsWith('SELECT'));
    });

  const [few, many] = [await readsFor(later.slice(0, 2)), await readsFor(later.slice(2))];

  expect(many, many.join('\n')).toHaveLength(few.length);
  const stored = await runtime.database.read.find(subscriptions, {});
  expect(stored.map(({ terms }) => terms.extras.cancellationComment)).toEqual(Array(8).fill('New'));
});

test('a preloaded table shows every write of its transaction', async () => {
  const { database } = await bareRuntime();
  const row = (id, provider, kind = 'user') => ({ kind, id, provider, copies: [] });
  await database.write((tx) =>
    tx.insert(mirroredObjects, [row('a', 'CLERK'), row('b', 'CLERK'), row('a', 'STRIPE', 'plan')]),
  );

  await database.write(async (tx) => {
    const providerOf = async (id, kind = 'user') =>
      (await tx.findOne(mirroredObjects, { kind, id }))?.provider;
    tx.save(mirroredObjects, row('b', 'POLAR'));
    tx.preload(mirroredObjects, 'id', ['a', 'b', 'c']);
    expect([await providerOf('a'), await providerOf('b'), await providerOf('c')]).toEqual([
      'CLERK',
      'POLAR',
      undefined,
    ]);
    expect(await providerOf('a', 'plan')).toBe('STRIPE');
    expect(await tx.find(mirroredObjects, { id: 'a' })).toHaveLength(2);

    tx.save(mirroredObjects, row('c', 'POLAR'));
    expect(await tx.find(mirroredObjects, { id: 'c' })).toEqual([row('c', 'POLAR')]);
    await tx.update(mirroredObjects, { id: 'c' }, { provider: 'STRIPE' });
    await tx.delete(mirroredObjects, { id: 'a' });
    expect([await providerOf('a'), await providerOf('c')]).toEqual([undefined, 'STRIPE']);
  });
});
