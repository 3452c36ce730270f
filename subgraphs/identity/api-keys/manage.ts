import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { addDuration } from '../../../platform/time/duration.js';
import { writeKeys } from '../buckets/manage.js';
import { manages } from '../consumers/access.js';
import { announce } from '../consumers/save.js';
import { type ConsumerRow, consumers } from '../consumers/tables.js';
import { havingStatus, statusOf, withStatus } from '../credentials/lifecycle.js';
import { issueKey, managedConsumer, reviewKeyFields } from './issue.js';
import { type ApiKeyRow, apiKeys } from './tables.js';
import {
  type ApiKey,
  type ApiKeyRollPayload,
  type ApiKeyUpdateInput,
  DEFAULT_OVERLAP,
  type RollArgs,
} from './types.js';

interface HeldKey {
  row: ApiKeyRow;
  consumer: ConsumerRow;
}

export function updateApiKey(context: Context, input: ApiKeyUpdateInput): Promise<ApiKey> {
  const review = new InputReview(['input']);
  reviewKeyFields(review, input);
  review.conclude();
  return writeKeys(context.runtime, async (tx) => {
    const held = await managedKey(context, tx, input.id, ['input', 'id']);
    if (statusOf(held.row) !== 'ACTIVE')
      throw rejection(
        'CONFLICT',
        ['input', 'id'],
        "A key that has expired or been revoked can't be changed.",
      );
    const { description = held.row.description, expiresAt = held.row.expiresAt } = input;
    return change(context.runtime, tx, held, 'api_key.updated', { description, expiresAt });
  });
}

export function revokeApiKey(context: Context, id: string): Promise<ApiKey> {
  return writeKeys(context.runtime, async (tx) => {
    const held = await managedKey(context, tx, id, ['id']);
    return change(context.runtime, tx, held, 'api_key.revoked', {
      revokedAt: held.row.revokedAt ?? Date.now(),
    });
  });
}

export function rollApiKey(context: Context, id: string, args: RollArgs): Promise<ApiKeyRollPayload> {
  return writeKeys(context.runtime, async (tx) => {
    const { row, consumer } = await managedKey(context, tx, id, ['id']);
    if (row.revokedAt !== null)
      throw rejection('CONFLICT', ['id'], "A revoked key can't be rolled. Make a new one.");
    return roll(context, tx, consumer, [row], args);
  });
}

export function rollConsumerKeys(
  context: Context,
  consumerId: string,
  args: RollArgs,
): Promise<ApiKeyRollPayload> {
  return writeKeys(context.runtime, async (tx) => {
    const consumer = await managedConsumer(context, tx, consumerId, ['consumerId']);
    const active = await tx.find(
      apiKeys,
      { consumerId, ...havingStatus('ACTIVE') },
      { orderBy: { id: 'DESC' } },
    );
    return roll(context, tx, consumer, active, args);
  });
}

async function roll(
  context: Context,
  tx: Transaction,
  consumer: ConsumerRow,
  old: readonly ApiKeyRow[],
  { overlap, expiresAt }: RollArgs,
): Promise<ApiKeyRollPayload> {
  const review = new InputReview();
  reviewKeyFields(review, { expiresAt });
  review.conclude();
  const overlapEnd = addDuration(Date.now(), overlap ?? DEFAULT_OVERLAP);
  const replacedApiKeys: ApiKey[] = [];
  for (const row of old) {
    // Rolling never lengthens a key's life.
    const end = { expiresAt: Math.min(row.expiresAt ?? overlapEnd, overlapEnd) };
    replacedApiKeys.push(await change(context.runtime, tx, { row, consumer }, 'api_key.updated', end));
  }
  const issued = await issueKey(context, tx, consumer, { description: old[0]?.description, expiresAt });
  return { ...issued, replacedApiKeys };
}

async function managedKey(context: Context, tx: Transaction, id: string, field: string[]): Promise<HeldKey> {
  const row = await tx.findOne(apiKeys, { id });
  const consumer = row && (await tx.findOne(consumers, { id: row.consumerId }));
  if (consumer && (await manages(context, consumer, 'identity:write'))) return { row, consumer };
  throw rejection('NOT_FOUND', field, 'There is no API key with this id.');
}

async function change(
  runtime: Runtime,
  tx: Transaction,
  { row, consumer }: HeldKey,
  type: EventType<'identity'>,
  changes: Partial<ApiKeyRow>,
): Promise<ApiKey> {
  const after = { ...row, ...changes };
  if (!isDeepStrictEqual(row, after)) {
    await tx.update(apiKeys, { id: row.id }, changes);
    announce(runtime, tx, type, consumer, row.id);
  }
  return withStatus(after);
}
