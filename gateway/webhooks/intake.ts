import { groupBy } from '../../platform/collections.js';
import { Batcher } from '../../platform/database/batcher.js';
import type { Transaction } from '../../platform/database/transaction.js';
import type { JsonObject } from '../../platform/json.js';
import type { NewDelivery } from '../../platform/runtime/inbox/inbox.js';
import { deliveries, type DeliverySource } from '../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { MAX_KEY_LENGTH, sha256 } from '../../platform/text.js';
import type { People, Provider } from '../../providers/provider.js';
import { translationSettings } from '../../providers/settings.js';
import { assess } from './assess.js';
import { Eraser } from './erasure.js';
import { type FollowUpTask, followUpsFor, scheduleFollowUp } from './follow-ups.js';
import { intakeLock } from './lock.js';

export interface Arrival {
  provider: Provider;
  source: DeliverySource;
  messageId: unknown;
  /** Intake takes it over, and changes it. */
  payload: JsonObject;
}

export interface Receipt {
  id: number;
  isDuplicate: boolean;
}

interface Prepared {
  delivery: NewDelivery;
  people: People;
  followUps: FollowUpTask[];
}

/** The one way into the inbox, for what providers send and for what is fetched from them. */
export function intake(runtime: Runtime): { accept(arrival: Arrival): Promise<Receipt> } {
  const batcher = new Batcher(
    (batch: Prepared[]) => runtime.database.write((tx) => store(runtime, tx, batch)),
    { batchSize: 200, waiting: 2000 },
  );
  return { accept: async (arrival) => batcher.submit(prepare(runtime, arrival)) };
}

function prepare(runtime: Runtime, { provider, source, messageId, payload }: Arrival): Prepared {
  provider.redact(payload);
  const text = JSON.stringify(payload);
  const contentHash = sha256(text).slice(0, 32);
  const type = provider.typeOf(payload);
  const givenId = typeof messageId === 'string' && messageId !== '' ? messageId : contentHash;
  const delivery = {
    provider: provider.name,
    source,
    messageId: givenId.length <= MAX_KEY_LENGTH ? givenId : sha256(givenId),
    type: typeof type === 'string' ? type.slice(0, MAX_KEY_LENGTH) : null,
    receivedAt: Date.now(),
    contentHash,
    payload: text,
    ...assess(runtime, provider, payload),
  };
  const isFollowedUp = source === 'WEBHOOK' && delivery.outcome === 'ACCEPTED';
  return {
    delivery,
    people: provider.peopleIn(payload, runtime.settings.read(translationSettings)),
    followUps: isFollowedUp ? followUpsFor(runtime, provider, payload) : [],
  };
}

function keyOf({ provider, messageId }: Pick<NewDelivery, 'provider' | 'messageId'>): string {
  return `${provider} ${messageId}`;
}

async function store(runtime: Runtime, tx: Transaction, batch: readonly Prepared[]): Promise<Receipt[]> {
  await tx.lock(intakeLock);
  const ids = new Map<string, number>();
  for (const [provider, arrivals] of groupBy(batch, ({ delivery }) => delivery.provider)) {
    const messageId = arrivals.map(({ delivery }) => delivery.messageId);
    for (const stored of await tx.find(deliveries, { provider, messageId }))
      ids.set(keyOf(stored), stored.id);
  }
  const fresh = [...groupBy(batch, ({ delivery }) => keyOf(delivery))].flatMap(([key, twins]) =>
    ids.has(key) ? [] : twins.slice(0, 1),
  );

  const eraser = new Eraser(runtime, tx);
  await eraser.learnFrom(fresh.map(({ people }) => people));
  const stored = await runtime.inbox.add(
    tx,
    fresh.map(({ delivery, people }) => eraser.clean(delivery, people)),
  );
  stored.forEach((delivery, index) => {
    ids.set(keyOf(delivery), delivery.id);
    eraser.index(delivery.id, (fresh[index] as Prepared).people);
  });
  await eraser.requeueCleaned();
  for (const task of fresh.flatMap(({ followUps }) => followUps)) await scheduleFollowUp(runtime, tx, task);
  return batch.map((arrival) => ({
    id: ids.get(keyOf(arrival.delivery)) ?? 0,
    isDuplicate: !fresh.includes(arrival),
  }));
}
