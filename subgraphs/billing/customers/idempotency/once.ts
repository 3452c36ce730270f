import { compare } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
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
const KEY_FIELD = ['input', 'idempotencyKey'];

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
  request: RepeatableRequest,
  work: () => Promise<Result>,
): Promise<Result> {
  await lockCustomer(tx, request.customerKey);
  const marks = marksOf(request);
  if (!marks) return work();
  const earlier = await recall<Result>(tx, request);
  if (earlier) return earlier.result;

  const result = await work();
  tx.save(idempotencyKeys, { ...marks, outcome: { result } });
  await setTimer(runtime, tx, idempotencyExpiry, marks.id, Date.now() + KEPT_FOR);
  return result;
}

/** What `once` gave for this request, for work that must call a provider before it can write. */
export async function recall<Result>(
  reader: Reader,
  request: RepeatableRequest,
): Promise<{ result: Result } | null> {
  const marks = marksOf(request);
  const used = marks && (await reader.findOne(idempotencyKeys, { id: marks.id }));
  if (!used) return null;
  if (used.request === marks.request) return { result: used.outcome.result as Result };
  throw rejection(
    'CONFLICT',
    request.field ?? KEY_FIELD,
    'This idempotency key was used for a different request.',
  );
}

/** The hashes of the key and of the request. Null with no key. */
function marksOf({
  operation,
  customerKey,
  input,
  field = KEY_FIELD,
}: RepeatableRequest): { id: string; request: string } | null {
  const key = input.idempotencyKey;
  if (key == null) return null;
  if (key === '' || key.length > MAX_KEY_LENGTH)
    throw rejection('INVALID', field, `An idempotency key has 1 to ${MAX_KEY_LENGTH} characters.`);
  return {
    id: sha256(JSON.stringify([customerKey, key])),
    request: sha256(JSON.stringify([operation, input], withSortedKeys)),
  };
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
