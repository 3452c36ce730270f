import { randomUUID } from 'node:crypto';
import { ADMIN } from '../../access/caller.js';
import type { Runtime } from '../../runtime/runtime.js';
import { errorCodesOf, recordAction } from './record.js';

/** Runs a command that writes without a mutation, and records it as the admin's `tollgraph <name>`. */
export async function auditCommand<Result>(
  runtime: Runtime,
  name: string,
  work: () => Promise<Result>,
): Promise<Result> {
  let errorCodes: string[] = [];
  try {
    return await work();
  } catch (error) {
    errorCodes = errorCodesOf(error);
    throw error;
  } finally {
    const origin = { requestId: randomUUID(), address: null, userAgent: 'tollgraph' };
    await recordAction(
      { runtime, caller: ADMIN, origin },
      { name: `tollgraph ${name}`, resources: [], errorCodes },
    );
  }
}
