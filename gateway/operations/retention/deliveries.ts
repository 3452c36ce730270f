import { chunksOf, groupBy, unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { type JsonObject, parseJson } from '../../../platform/json.js';
import { deliveries, type Delivery } from '../../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { addDuration } from '../../../platform/time/duration.js';
import { mirroredObjects } from '../../../platform/work/mirror/tables.js';
import { providerNamed } from '../../../providers/registry.js';
import { translationSettings } from '../../../providers/settings.js';
import { intakeLock } from '../../webhooks/lock.js';
import { mentions } from '../../webhooks/tables.js';
import { retentionSettings } from './settings.js';

const PAGE_SIZE = 200;

/**
 * Removes old deliveries that decide nothing any more. Those that an object's state or tombstone rests on
 * stay, so a rebuild gives the same graph, and so do failed ones, which someone has yet to look at.
 */
export async function pruneDeliveries(runtime: Runtime): Promise<void> {
  const retention = runtime.settings.read(retentionSettings).deliveries;
  if (retention === undefined) return;
  const cutoff = addDuration(Date.now(), retention, -1);

  for (let after: number | undefined = 0; after !== undefined && !runtime.isStopping;) {
    const from: number = after;
    after = await runtime.database.write(async (tx): Promise<number | undefined> => {
      await tx.lock(intakeLock);
      const appliedThrough = await runtime.inbox.appliedThrough();
      const page = await tx.find(
        deliveries,
        { id: { gt: from } },
        { orderBy: { id: 'ASC' }, limit: PAGE_SIZE },
      );
      const old = page.filter(({ receivedAt }) => receivedAt < cutoff);
      const done = old.filter(({ outcome, position }) => outcome !== 'FAILED' && position <= appliedThrough);
      const deciding = await decidingIds(runtime, tx, done);
      await remove(
        runtime,
        tx,
        done.filter(({ id }) => !deciding.has(id)),
      );
      return old.length === PAGE_SIZE ? old.at(-1)?.id : undefined;
    });
  }
}

async function decidingIds(
  runtime: Runtime,
  tx: Transaction,
  candidates: readonly Delivery[],
): Promise<Set<number>> {
  const ids = new Set<number>();
  const facts = candidates.flatMap((delivery) => {
    try {
      return delivery.outcome === 'ACCEPTED' ? runtime.translate(delivery).facts : [];
    } catch {
      // This version can't tell what the delivery decides, so it stays.
      ids.add(delivery.id);
      return [];
    }
  });
  for (const [kind, ofKind] of groupBy(facts, (fact) => fact.kind)) {
    for (const id of chunksOf(unique(ofKind.map((fact) => fact.id)), 500)) {
      const objects = await tx.find(mirroredObjects, { kind, id });
      for (const { deliveryId } of objects.flatMap(({ copies }) => copies)) ids.add(deliveryId);
    }
  }
  return ids;
}

async function remove(runtime: Runtime, tx: Transaction, spent: readonly Delivery[]): Promise<void> {
  if (spent.length === 0) return;
  const options = runtime.settings.read(translationSettings);
  const people = spent.flatMap(
    ({ provider, payload }) =>
      providerNamed(provider).peopleIn(parseJson(payload) as JsonObject, options).mentions,
  );
  const deliveryId = spent.map(({ id }) => id);
  for (const person of chunksOf(unique(people.map((mention) => mention.person)), 100))
    await tx.delete(mentions, { person, deliveryId });
  await tx.delete(deliveries, { id: deliveryId });
}
