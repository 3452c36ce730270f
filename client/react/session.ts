import { callerOf } from '../claims.js';
import { LiveCustomerDocument } from '../operations.generated.js';
import type { Customer } from '../shapes.js';
import { pause, retryDelayOf } from '../shared.js';
import { Tollgraph } from '../tollgraph.js';
import type { ClientOptions, Stop, TollgraphError } from '../types.js';
import type { Caller } from './caller.js';
import { createStore, type Store } from './store.js';

/** What became of the last purchase or change. */
export type Outcome = 'confirming' | 'completed' | 'pending' | 'declined' | 'changed';

export interface SessionState {
  status: 'loading' | 'ready' | 'signedOut' | 'failed';
  customer: Customer | null;
  /** Why it failed. Beside a customer, why that may be out of date. */
  error?: Error;
  outcome?: Outcome;
}

/** By a checkout's status, or by the code of a refusal. One that is not the caller's has no outcome. */
const FINAL_OUTCOMES: Record<string, Outcome | undefined> = {
  COMPLETED: 'completed',
  EXPIRED: 'declined',
  CANCELED: 'declined',
  FAILED: 'declined',
  NOT_FOUND: undefined,
  FORBIDDEN: undefined,
  CALLER_CHANGED: undefined,
};

const CHECKOUT_PARAMETER = 'tollgraph_checkout';
const CONFIRM_PAUSE_MS = 2000;
const CONFIRM_TRIES = 30;
const TOKEN_PAUSE_MS = 100;
const TOKEN_TRIES = 30;

/** This page's address, without the mark of an earlier checkout. */
export function here(): string {
  const url = new URL(location.href);
  url.searchParams.delete(CHECKOUT_PARAMETER);
  return url.href;
}

/** One caller's client and live state. The next caller gets another session, so nothing can carry over. */
export interface Session extends Store<SessionState> {
  client: Tollgraph;
  url: string;
  start: () => Stop | undefined;
  /** The component that shows the outcome, where several could. */
  announcer?: string;
}

/** `first` is the customer that a server rendered, and null if it rendered for a visitor who was signed out. */
export function createSession(
  options: ClientOptions,
  caller: Caller,
  latest: { current: Caller },
  first: Customer | null | undefined,
): Session {
  const isSignedOut = caller.state === 'signedOut' || (first === null && caller.state === 'loading');
  const store = createStore<SessionState>({
    status: first ? 'ready' : isSignedOut ? 'signedOut' : 'loading',
    customer: first ?? null,
  });
  const { get, update } = store;
  const client = new Tollgraph({ ...options, token: readToken });
  const clear = (status: SessionState['status'], error?: Error): void =>
    update({ status, error, customer: null, outcome: undefined });
  let hasToken = true;

  async function readToken(): Promise<string | null | undefined> {
    for (let tries = 0; tries < TOKEN_TRIES; tries++) {
      const token = await latest.current.getToken();
      if (latest.current.id !== caller.id) return null;
      if (caller.owns(token)) {
        hasToken = Boolean(token);
        const [user, organization] = callerOf(token) ?? [];
        const wasRenderedForAnother =
          user && first && get().customer === first && first.key !== (organization ?? user);
        if (wasRenderedForAnother || (token && get().status === 'signedOut' && !isSignedOut))
          clear('loading');
        return token;
      }
      await pause(TOKEN_PAUSE_MS);
    }
    throw new Error('`getToken` gives no token for the `userId` and `orgId` of `auth`.');
  }

  function start(): Stop | undefined {
    if (caller.state !== 'present') return;
    let isRunning = true;
    let stopWatching: Stop | undefined;
    let restart: ReturnType<typeof setTimeout> | undefined;
    let failures = 0;

    function fail(error: Error): void {
      update(get().status === 'loading' ? { status: 'failed', error } : { error });
    }

    function watch(): void {
      if (!isRunning) return;
      stopWatching?.();
      stopWatching = client.watch(
        LiveCustomerDocument,
        {},
        ({ billingState }) => update({ status: 'ready', customer: billingState, error: undefined }),
        {
          onReset: () => clear(hasToken ? 'loading' : 'signedOut'),
          onInterrupted: fail,
          onError(error) {
            if (error.code === 'TOKEN_UNAVAILABLE') return clear('failed', error);
            if (!hasToken) return clear('signedOut');
            fail(error);
            // The error may have ended the watch.
            clearTimeout(restart);
            restart = setTimeout(watch, retryDelayOf(options, failures++));
          },
        },
      );
    }

    async function confirm(checkoutId: string): Promise<void> {
      update({ outcome: 'confirming' });
      for (let tries = 0; tries < CONFIRM_TRIES; tries++) {
        const answer = await client.confirmCheckout(checkoutId).catch((error: TollgraphError) => error.code);
        if (!isRunning) return;
        if (answer in FINAL_OUTCOMES) {
          history.replaceState(history.state, '', here());
          return update({ outcome: FINAL_OUTCOMES[answer] });
        }
        await pause(CONFIRM_PAUSE_MS);
      }
      update({ outcome: 'pending' });
    }

    const checkoutId = new URL(location.href).searchParams.get(CHECKOUT_PARAMETER);
    // A buyer who has just paid should not meet the paywall, so the state waits a moment for the purchase.
    if (checkoutId) void Promise.race([confirm(checkoutId), pause(CONFIRM_PAUSE_MS)]).then(watch);
    else watch();
    return () => {
      isRunning = false;
      clearTimeout(restart);
      stopWatching?.();
    };
  }

  return { ...store, client, url: options.url, start };
}
