import type { Transaction } from '../../../platform/database/transaction.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { newDescribed } from '../buckets/described.js';
import { type ConsumerRow, consumers, tagWords } from './tables.js';
import type { ConsumerFields } from './types.js';

/** Emits an event about a consumer or one of its keys, to backends and to its customer's admins. */
export function announce(
  runtime: Runtime,
  tx: Transaction,
  type: EventType<'identity'>,
  { id: consumerId, customerKey }: ConsumerRow,
  apiKeyId?: string,
): void {
  runtime.events.append(tx, {
    topic: 'identity',
    type,
    audience: 'admins',
    ownerKey: customerKey,
    refs: { consumerId, apiKeyId },
  });
}

export function newConsumer(bucketId: string, name: string, fields: ConsumerFields): ConsumerRow {
  const { customerKey, metadata } = fields;
  return {
    ...newDescribed(name, fields),
    bucketId,
    customerKey: customerKey ?? null,
    metadata: metadata ?? {},
    tagIndex: '',
  };
}

export function saveConsumer(
  runtime: Runtime,
  tx: Transaction,
  type: EventType<'identity'>,
  row: ConsumerRow,
): void {
  tx.save(consumers, { ...row, tagIndex: tagWords(row.tags).join(' ') });
  announce(runtime, tx, type, row);
}
