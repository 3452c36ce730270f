import { json, word } from '../../../../platform/database/columns.js';
import { defineTable } from '../../../../platform/database/table.js';
import { customerLocks } from '../locks.js';

/** `id` is a digest of the customer and the key, and `request` one of what was asked. */
export const idempotencyKeys = defineTable(
  'idempotency_keys',
  { id: word(), request: word(), outcome: json<{ result: unknown }>() },
  { primary: ['id'] },
  () => customerLocks,
);
