import { setTimeout as sleep } from 'node:timers/promises';
import { instant, key, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { CallFailure } from '../../../platform/runtime/sellers.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { SECOND } from '../../../platform/time/duration.js';
import { isHeld, Lease } from '../../../platform/work/lease.js';
import { lockCustomer } from './save.js';

/** Selling may make an account. Making an account never sells, so the two can't wait for each other. */
type Purpose = 'selling' | 'account';

export const exclusiveWork = defineTable(
  'exclusive_work',
  { customerKey: key(), purpose: word<Purpose>(), token: word(), heldUntil: instant() },
  { primary: ['customerKey', 'purpose'] },
);

type Work = RowOf<typeof exclusiveWork>;

const TERMS = { table: exclusiveWork, tokenColumn: 'token', durationMs: 15 * SECOND } as const;

/** Long enough to outlast the lease of a process that has died. */
const PATIENCE_MS = 20 * SECOND;

/**
 * Runs one piece of a customer's work at a time, across replicas. It is for work that calls a provider, which
 * no transaction may do, and so no lock can guard.
 */
export async function exclusively<Result>(
  runtime: Runtime,
  customerKey: string,
  purpose: Purpose,
  work: () => Promise<Result>,
): Promise<Result> {
  const lease = await claim(runtime, { customerKey, purpose });
  try {
    return await lease.keepDuring(work);
  } finally {
    await runtime.database
      .write((tx) => tx.delete(exclusiveWork, lease.heldRow))
      .catch((error: unknown) => runtime.logger.warn({ err: error }, 'A lease is left to run out.'));
  }
}

async function claim(runtime: Runtime, which: Pick<Work, 'customerKey' | 'purpose'>): Promise<Lease<Work>> {
  const { database } = runtime;
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = 10; Date.now() < deadline; pause = Math.min(2 * pause, 200)) {
    const seen = await database.read.findOne(exclusiveWork, which);
    const lease =
      !(seen && isHeld(seen)) &&
      (await database.write(async (tx) => {
        await lockCustomer(tx, which.customerKey);
        const held = await tx.findOne(exclusiveWork, which);
        const row = held ?? { ...which, token: '', heldUntil: 0 };
        if (!held) await tx.insert(exclusiveWork, [row]);
        return Lease.claim(runtime, tx, TERMS, row);
      }));
    if (lease) return lease;
    await sleep(pause);
  }
  throw new CallFailure('An earlier call to a provider for this customer has not ended.');
}
