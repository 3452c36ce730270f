import { CloseCode, type SubscribePayload } from 'graphql-ws/client';
import { expiryOf, isSameCaller } from './claims.js';
import { authorizationOf, retryDelayOf } from './shared.js';
import { type Closure, type Sink, Socket } from './socket.js';
import { type ClientOptions, type ErrorDetail, errorsOf, type Stop } from './types.js';

export interface Watcher extends Sink {
  /** Its variables are read again each time that it starts. */
  payload: SubscribePayload;
  /** The errors of an attempt with no token. It starts again when there is one. */
  waitsForToken(errors: readonly ErrorDetail[]): void;
  callerChanged(): void;
  interrupted(errors: readonly ErrorDetail[]): void;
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

/**
 * Keeps watches running across sockets, tokens and callers. The token is read again before a watch starts and before
 * anything is handed to one, so what was sent for one caller never reaches the application under the next.
 */
export class Connection {
  /** Each with what stops it on the present socket, or null until it has started there. */
  private readonly watchers = new Map<Watcher, Stop | null>();
  /** What the present socket has sent, in order, since the token was last read. */
  private readonly inbox: (() => void)[] = [];
  private socket?: Socket;
  private timer?: ReturnType<typeof setTimeout>;
  private doubt?: ReturnType<typeof setTimeout>;
  private stopReading?: () => void;
  private isWorking = false;
  private isDue = false;
  private wasToldOfChange = false;
  private isResting = false;
  private failures = 0;
  private looksWithoutToken = 0;

  constructor(private readonly options: ClientOptions) {}

  add(watcher: Watcher): Stop {
    this.watchers.set(watcher, null);
    this.wake();
    return () => {
      this.watchers.get(watcher)?.();
      if (!this.watchers.delete(watcher)) return;
      if (this.watchers.size === 0) this.stopReading?.();
      this.wake();
    };
  }

  tokenChanged(): void {
    this.wasToldOfChange = true;
    this.stopReading?.();
    this.doubt ??= setTimeout(() => this.forgetCaller(), DOUBT_MS);
    this.wake();
  }

  async close(): Promise<void> {
    this.watchers.clear();
    clearTimeout(this.timer);
    this.endDoubt();
    this.stopReading?.();
    this.isResting = false;
    await this.dropSocket();
  }

  private wake(): void {
    this.isDue = true;
    if (!this.isWorking) void this.work();
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    // Lets a watch that replaces one which has just stopped keep the socket.
    await Promise.resolve();
    while (this.isDue) {
      this.isDue = false;
      if (this.watchers.size === 0) void this.close();
      else await this.step().catch((error: unknown) => this.endAll('BAD_USER_INPUT', String(error)));
    }
    this.isWorking = false;
  }

  private async step(): Promise<void> {
    const { inbox, wasToldOfChange } = this;
    const arrived = inbox.length;
    this.wasToldOfChange = false;
    const reading = await this.readToken(wasToldOfChange);
    const { socket } = this;
    const isSame =
      reading && socket && !reading.failure ? await this.carryOver(socket, reading.authorization) : !socket;
    if (!reading || this.wasToldOfChange || socket !== this.socket) {
      // The token was read too early to count.
      this.wasToldOfChange ||= wasToldOfChange;
      this.isDue = true;
      return;
    }

    this.endDoubt();
    if (isSame) for (let left = arrived; left > 0 && !this.wasToldOfChange; left--) inbox.shift()?.();
    else this.forgetCaller();
    if (reading.failure) {
      this.rest();
      for (const watcher of [...this.watchers.keys()]) watcher.waitsForToken(reading.failure);
    } else if (!this.isResting && !this.wasToldOfChange && this.watchers.size > 0)
      this.proceed(reading.authorization);
  }

  /** Gives nothing if the answer stopped mattering before it came. */
  private readToken(wasToldOfChange: boolean): Promise<Reading | undefined> {
    return new Promise((resolve) => {
      this.stopReading = () => resolve(undefined);
      authorizationOf(this.options).then(
        (authorization) => resolve({ authorization }),
        (error: unknown) => {
          // A token that can't be read is taken to be unchanged while it works, unless the application has said otherwise.
          const { authorization, closure } = this.socket ?? {};
          const stillWorks =
            authorization &&
            closure?.code !== CloseCode.Forbidden &&
            (expiryOf(authorization) ?? Infinity) > Date.now();
          resolve(
            stillWorks && !wasToldOfChange
              ? { authorization }
              : { failure: errorsOf('TOKEN_UNAVAILABLE', `The token can't be read: ${String(error)}`) },
          );
        },
      );
    });
  }

  /** Renews the socket's token if the caller is the same. One who can't be shown to be the same counts as another. */
  private async carryOver(socket: Socket, authorization: string | undefined): Promise<boolean> {
    if (authorization === socket.authorization) return true;
    const isSame = isSameCaller(socket.authorization, authorization);
    if (isSame) void socket.renew(authorization);
    return isSame ?? socket.renew(authorization);
  }

  private forgetCaller(): void {
    void this.dropSocket();
    this.isResting = false;
    this.looksWithoutToken = 0;
    for (const watcher of [...this.watchers.keys()]) watcher.callerChanged();
  }

  private endDoubt(): void {
    clearTimeout(this.doubt);
    this.doubt = undefined;
  }

  private proceed(authorization: string | undefined): void {
    if (this.socket?.closure) void this.dropSocket();
    const socket = (this.socket ??= new Socket(this.options, authorization, {
      connected: () => (this.failures = 0),
      lost: (closure) => this.recoverFrom(closure),
    }));
    for (const [watcher, stop] of this.watchers)
      if (!stop) this.watchers.set(watcher, socket.subscribe(watcher.payload, this.sinkOf(watcher, socket)));
    if (typeof this.options.token !== 'function') return;

    // Token providers cache, so they are asked ever more often until they give a new one.
    const halfLife = ((expiryOf(socket.authorization) ?? Infinity) - Date.now()) / 2;
    this.wakeIn(
      socket.authorization === undefined
        ? Math.max(retryDelayOf(this.options, this.looksWithoutToken++), 100)
        : Math.min(Math.max(halfLife, 500), OPAQUE_RENEWAL_MS),
    );
  }

  private sinkOf(watcher: Watcher, { authorization }: Socket): Sink {
    const mayGetToken = authorization === undefined && typeof this.options.token === 'function';
    let isWaiting = false;
    const receive = (errors: readonly ErrorDetail[] | undefined, handOver: () => void): void => {
      if (isWaiting) return;
      const lacksToken = mayGetToken && errors?.[0]?.extensions?.code === 'UNAUTHENTICATED';
      isWaiting = lacksToken;
      this.inbox.push(() => {
        if (!this.watchers.has(watcher)) return;
        if (lacksToken) watcher.waitsForToken(errors);
        else handOver();
      });
      this.wake();
    };
    return {
      next: (result) => receive(result.data ? undefined : result.errors, () => watcher.next(result)),
      end: (errors) =>
        receive(errors, () => {
          this.watchers.delete(watcher);
          this.wake();
          watcher.end(errors);
        }),
    };
  }

  private recoverFrom({ code, reason }: Closure): void {
    const message = reason || 'The socket was closed.';
    // The same message, or the same fixed key, would be refused again.
    if (code === MESSAGE_TOO_BIG || code === CloseCode.BadRequest) this.endAll('BAD_USER_INPUT', message);
    else if (code === CloseCode.Forbidden && typeof this.options.token !== 'function')
      this.endAll('UNAUTHENTICATED', message);
    else {
      this.rest();
      const errors = errorsOf(code === CloseCode.Forbidden ? 'UNAUTHENTICATED' : 'UNAVAILABLE', message);
      for (const watcher of [...this.watchers.keys()]) watcher.interrupted(errors);
    }
  }

  private rest(): void {
    this.isResting = true;
    this.wakeIn(retryDelayOf(this.options, this.failures++));
  }

  private endAll(code: string, message: string): void {
    const watchers = [...this.watchers.keys()];
    void this.close();
    for (const watcher of watchers) watcher.end(errorsOf(code, message));
  }

  private wakeIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.isResting = false;
      this.wake();
    }, delayMs);
  }

  /** What it sent and nobody got is sent again on the next, since a cursor moves only when its event is handed over. */
  private async dropSocket(): Promise<void> {
    const { socket } = this;
    this.socket = undefined;
    this.inbox.length = 0;
    for (const watcher of this.watchers.keys()) this.watchers.set(watcher, null);
    await socket?.close();
  }
}
