import { compare } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { rejection } from '../../../../platform/errors.js';
import { isJsonObject } from '../../../../platform/json.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { MAX_KEY_LENGTH, sha256 } from '../../../../platform/text.js';
import { DAY } from '../../../../platform/time/duration.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../save.js';
import { idempotencyKeys } from './tables.js';

const KEPT_FOR = 30 * DAY;

export const IDEMPOTENCY_KEY_DOC =
  'Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing.';

export interface RepeatableRequest {
  /** The name of the mutation. */
  operation: string;
  customerKey: string;
  input: { idempotencyKey?: string | null };
  /** Where the key is among the arguments, if not at `input.idempotencyKey`. */
  field?: string[];
}

/**
 * Locks the customer and runs `work`, unless the key has been used: then it gives what `work` gave then,
 * which must be plain JSON, such as an id. A request that fails leaves its key unused. Check access first.
 */
export async function once<Result>(
  runtime: Runtime,
  tx: Transaction,
  { operation, customerKey, input, field = ['input', 'idempotencyKey'] }: RepeatableRequest,
  work: () => Promise<Result>,
): Promise<Result> {
  await lockCustomer(tx, customerKey);
  const key = input.idempotencyKey;
  if (key == null) return work();
  if (key === '' || key.length > MAX_KEY_LENGTH)
    throw rejection('INVALID', field, `An idempotency key has 1 to ${MAX_KEY_LENGTH} characters.`);

  const id = sha256(JSON.stringify([customerKey, key]));
  const request = sha256(JSON.stringify([operation, input], withSortedKeys));
  const used = await tx.findOne(idempotencyKeys, { id });
  if (used?.request === request) return used.outcome.result as Result;
  if (used) throw rejection('CONFLICT', field, 'This idempotency key was used for a different request.');

  const result = await work();
  tx.save(idempotencyKeys, { id, request, outcome: { result } });
  await setTimer(runtime, tx, idempotencyExpiry, id, Date.now() + KEPT_FOR);
  return result;
}

function withSortedKeys(_name: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => compare(left, right)));
}

export const idempotencyExpiry: Timer = {
  kind: 'idempotency-expiry',
  onRealTime: true,
  async run({ database }, id) {
    await database.write((tx) => tx.delete(idempotencyKeys, { id }));
  },
};
