import { randomUUID } from 'node:crypto';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { CallFailure } from '../../../platform/runtime/sellers.js';
import { sha256 } from '../../../platform/text.js';
import { MINUTE } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { attempts } from './tables.js';

/** For so long, a request that got no answer may still be at work at the provider. */
export const IN_DOUBT_MS = 2 * MINUTE;

export interface Subject {
  customerKey: string;
  subject: string;
}

/** When the last request began, unless it is known to have succeeded. */
export async function unfinishedSince(runtime: Runtime, subject: Subject): Promise<Instant | null> {
  return (await runtime.database.read.findOne(attempts, subject))?.startedAt ?? null;
}

/**
 * Gives `send` a request key that is stored first. A retry of the same intent gets the same key while the
 * first request is in doubt, also after a crash, so that the provider can tell that it is a repeat.
 */
export async function withRequestKey<Result>(
  runtime: Runtime,
  subject: Subject,
  wanted: unknown,
  send: (requestKey: string) => Promise<Result>,
): Promise<Result> {
  const { database } = runtime;
  const intent = sha256(JSON.stringify(wanted));
  let attempt = await database.read.findOne(attempts, { ...subject, intent, isSpent: false });
  if (!attempt || attempt.startedAt + IN_DOUBT_MS < Date.now()) {
    const fresh = { ...subject, intent, requestKey: randomUUID(), startedAt: Date.now(), isSpent: false };
    await database.write((tx) => Promise.resolve(tx.save(attempts, fresh)));
    attempt = fresh;
  }
  try {
    const result = await send(attempt.requestKey);
    await database.write((tx) => tx.delete(attempts, subject));
    return result;
  } catch (error) {
    if (isAnswered(error)) await database.write((tx) => tx.update(attempts, subject, { isSpent: true }));
    throw error;
  }
}

/** A 502, 503 or 504 comes from something in front of the provider, and a 409 says that it is still at work. */
function isAnswered(error: unknown): boolean {
  const status = error instanceof CallFailure ? error.status : null;
  return status !== null && status <= 500 && ![408, 409, 429].includes(status);
}
