import { expiryOf, isSameCaller } from './claims.js';
import { authorizationOf, retryDelayOf } from './shared.js';
import { type Closure, openSocket, type Payload, type Sink, type Socket } from './socket.js';
import { type ClientOptions, type ErrorDetail, errorsOf, type Stop } from './types.js';

export interface Watcher extends Sink {
  /** Its variables are read again each time that it starts. */
  payload: Payload;
  /** The errors of an attempt with no token. It starts again when there is one. */
  waitsForToken(errors: readonly ErrorDetail[]): void;
  callerChanged(): void;
  interrupted(errors: readonly ErrorDetail[]): void;
}

export interface Connection {
  add(watcher: Watcher): Stop;
  tokenChanged(): void;
  close(): void;
}

/** What the token function gave, or why it gave nothing. */
interface Reading {
  authorization?: string;
  failure?: ErrorDetail[];
}

/** For tokens that do not tell when they expire, such as portal tokens. */
const OPAQUE_RENEWAL_MS = 60_000;
/** How long watches keep what they gave while a change that was announced can't be confirmed. */
const DOUBT_MS = 1000;
const MESSAGE_TOO_BIG = 1009;
const BAD_REQUEST = 4400;
const FORBIDDEN = 4403;

/**
 * Keeps watches running across sockets, tokens and callers. The token is read again before a watch starts and before
 * anything is handed to one, so what was sent for one caller never reaches the application under the next.
 */
export function createConnection(options: ClientOptions): Connection {
  /** Each with what stops it on the present socket, or null until it has started there. */
  const watchers = new Map<Watcher, Stop | null>();
  /** What the present socket has sent, in order, since the token was last read. */
  const inbox: (() => void)[] = [];
  let socket: Socket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let doubt: ReturnType<typeof setTimeout> | undefined;
  let stopReading: (() => void) | undefined;
  let isWorking = false;
  let isDue = false;
  let wasToldOfChange = false;
  let isResting = false;
  let failures = 0;
  let looksWithoutToken = 0;

  function add(watcher: Watcher): Stop {
    watchers.set(watcher, null);
    wake();
    return () => {
      watchers.get(watcher)?.();
      if (!watchers.delete(watcher)) return;
      if (watchers.size === 0) stopReading?.();
      wake();
    };
  }

  function tokenChanged(): void {
    wasToldOfChange = true;
    stopReading?.();
    doubt ??= setTimeout(() => forgetCaller(), DOUBT_MS);
    wake();
  }

  function close(): void {
    watchers.clear();
    clearTimeout(timer);
    endDoubt();
    stopReading?.();
    isResting = false;
    dropSocket();
  }

  function wake(): void {
    isDue = true;
    if (!isWorking) void work();
  }

  async function work(): Promise<void> {
    isWorking = true;
    // Lets a watch that replaces one which has just stopped keep the socket.
    await Promise.resolve();
    while (isDue) {
      isDue = false;
      if (watchers.size === 0) close();
      else await step().catch((error: unknown) => endAll('BAD_USER_INPUT', String(error)));
    }
    isWorking = false;
  }

  async function step(): Promise<void> {
    const wasTold = wasToldOfChange;
    const arrived = inbox.length;
    wasToldOfChange = false;
    const reading = await readToken(wasTold);
    const before = socket;
    const isSame =
      reading && socket && !reading.failure ? await carryOver(socket, reading.authorization) : !socket;
    if (!reading || wasToldOfChange || socket !== before) {
      // The token was read too early to count.
      wasToldOfChange ||= wasTold;
      isDue = true;
      return;
    }

    endDoubt();
    if (isSame) for (let left = arrived; left > 0 && !wasToldOfChange; left--) inbox.shift()?.();
    else forgetCaller();
    if (reading.failure) {
      rest();
      for (const watcher of [...watchers.keys()]) watcher.waitsForToken(reading.failure);
    } else if (!isResting && !wasToldOfChange && watchers.size > 0) proceed(reading.authorization);
  }

  /** Gives nothing if the answer stopped mattering before it came. */
  function readToken(wasTold: boolean): Promise<Reading | undefined> {
    return new Promise((resolve) => {
      stopReading = () => resolve(undefined);
      authorizationOf(options).then(
        (authorization) => resolve({ authorization }),
        (error: unknown) => {
          // A token that can't be read is taken to be unchanged while it works, unless the application has said otherwise.
          const { authorization, closure } = socket ?? {};
          const stillWorks =
            authorization &&
            closure?.code !== FORBIDDEN &&
            (expiryOf(authorization) ?? Infinity) > Date.now();
          resolve(
            stillWorks && !wasTold
              ? { authorization }
              : { failure: errorsOf('TOKEN_UNAVAILABLE', `The token can't be read: ${String(error)}`) },
          );
        },
      );
    });
  }

  /** Renews the socket's token if the caller is the same. One who can't be shown to be the same counts as another. */
  async function carryOver(socket: Socket, authorization: string | undefined): Promise<boolean> {
    if (authorization === socket.authorization) return true;
    const isSame = isSameCaller(socket.authorization, authorization);
    if (isSame) void socket.renew(authorization);
    return isSame ?? socket.renew(authorization);
  }

  function forgetCaller(): void {
    dropSocket();
    isResting = false;
    looksWithoutToken = 0;
    for (const watcher of [...watchers.keys()]) watcher.callerChanged();
  }

  function endDoubt(): void {
    clearTimeout(doubt);
    doubt = undefined;
  }

  function proceed(authorization: string | undefined): void {
    if (socket?.closure) dropSocket();
    socket ??= openSocket(options, authorization, {
      connected: () => (failures = 0),
      lost: recoverFrom,
    });
    for (const [watcher, stop] of watchers)
      if (!stop) watchers.set(watcher, socket.subscribe(watcher.payload, sinkOf(watcher, socket)));
    if (typeof options.token !== 'function') return;

    // Token providers cache, so they are asked ever more often until they give a new one.
    const halfLife = ((expiryOf(socket.authorization) ?? Infinity) - Date.now()) / 2;
    wakeIn(
      socket.authorization === undefined
        ? Math.max(retryDelayOf(options, looksWithoutToken++), 100)
        : Math.min(Math.max(halfLife, 500), OPAQUE_RENEWAL_MS),
    );
  }

  function sinkOf(watcher: Watcher, { authorization }: Socket): Sink {
    const mayGetToken = authorization === undefined && typeof options.token === 'function';
    let isWaiting = false;
    const receive = (errors: readonly ErrorDetail[] | undefined, handOver: () => void): void => {
      if (isWaiting) return;
      const lacksToken = mayGetToken && errors?.[0]?.extensions?.code === 'UNAUTHENTICATED';
      isWaiting = lacksToken;
      inbox.push(() => {
        if (!watchers.has(watcher)) return;
        if (lacksToken) watcher.waitsForToken(errors);
        else handOver();
      });
      wake();
    };
    return {
      next: (result) => receive(result.data ? undefined : result.errors, () => watcher.next(result)),
      end: (errors) =>
        receive(errors, () => {
          watchers.delete(watcher);
          wake();
          watcher.end(errors);
        }),
    };
  }

  function recoverFrom({ code, reason }: Closure): void {
    const message = reason || 'The socket was closed.';
    // The same message, or the same fixed key, would be refused again.
    if (code === MESSAGE_TOO_BIG || code === BAD_REQUEST) endAll('BAD_USER_INPUT', message);
    else if (code === FORBIDDEN && typeof options.token !== 'function') endAll('UNAUTHENTICATED', message);
    else {
      rest();
      const errors = errorsOf(code === FORBIDDEN ? 'UNAUTHENTICATED' : 'UNAVAILABLE', message);
      for (const watcher of [...watchers.keys()]) watcher.interrupted(errors);
    }
  }

  function rest(): void {
    isResting = true;
    wakeIn(retryDelayOf(options, failures++));
  }

  function endAll(code: string, message: string): void {
    const ended = [...watchers.keys()];
    close();
    for (const watcher of ended) watcher.end(errorsOf(code, message));
  }

  function wakeIn(delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      isResting = false;
      wake();
    }, delayMs);
  }

  /** What it sent and nobody got is sent again on the next, since a cursor moves only when its event is handed over. */
  function dropSocket(): void {
    const dropped = socket;
    socket = undefined;
    inbox.length = 0;
    for (const watcher of watchers.keys()) watchers.set(watcher, null);
    dropped?.close();
  }

  return { add, tokenChanged, close };
}
