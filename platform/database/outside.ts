import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe } from 'node:diagnostics_channel';

// A write holds locks and may run twice, so it must not call anything outside: a provider, another
// subgraph or a second write. This file has the way around that rule, and the check that it is kept.

/** Rolls a write back, so that `fetch` can run before it is tried again. Never catch it inside the write. */
export class Restart extends Error {
  constructor(readonly fetch: () => Promise<unknown>) {
    super('The write lacks something from outside.');
  }
}

const failedFetches = new WeakMap<object, Error>();

/**
 * For a write that finds a cache empty: it runs again from the start, once `fetch` has filled that cache.
 * If the fetch failed, this throws the fetch's error the second time, for the write to handle or pass on.
 */
export function restartAfter(tx: object, fetch: () => Promise<unknown>): never {
  throw failedFetches.get(tx) ?? new Restart(fetch);
}

/** Repeats `attempt` for as long as it asks for a restart. It must pass its transaction to `begin`. */
export async function withRestarts<Result>(
  attempt: (begin: (tx: object) => void) => Promise<Result>,
): Promise<Result> {
  let failure: Error | undefined;
  for (;;) {
    try {
      return await attempt((tx) => failure && failedFetches.set(tx, failure));
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      await error.fetch().catch((reason: Error) => (failure = reason));
    }
  }
}

interface Watch {
  isRunning: boolean;
  firstCall?: Error;
}

/** It slows every promise down once it is used, which is why only checked writes are watched. */
const watches = new AsyncLocalStorage<Watch>();

function noteCall(what: string): Error | undefined {
  const watch = watches.getStore();
  // Whatever a write has woken keeps its context after it has ended.
  if (!watch?.isRunning) return undefined;
  return (watch.firstCall ??= new Error(`${what} was made inside a write.`));
}

/** Throws inside a checked write. The write fails even if the error is caught. */
export function refuseInsideWrite(what: string): void {
  const call = noteCall(what);
  if (call) throw call;
}

let hearsRequests = false;

/** Runs a write's work, and fails if that made an outside call. Node reports each HTTP request, by any library. */
export async function forbiddingOutsideCalls<Result>(work: () => Promise<Result>): Promise<Result> {
  if (!hearsRequests) {
    hearsRequests = true;
    for (const channel of ['undici:request:create', 'http.client.request.start'])
      subscribe(channel, () => noteCall('An HTTP request'));
  }
  const watch: Watch = { isRunning: true };
  const result = await watches.run(watch, work).finally(() => (watch.isRunning = false));
  if (watch.firstCall) throw watch.firstCall;
  return result;
}
