import { CloseCode, type SubscribePayload } from 'graphql-ws/client';
import { expiryOf, isSameCaller } from './claims.js';
import { authorizationOf, retryDelayOf } from './shared.js';
import { type Closure, type Sink, Socket } from './socket.js';
import type { ClientOptions, ErrorDetail, Stop } from './types.js';

export interface Watcher extends Sink {
  /** Its variables are read again each time that it starts. */
  payload: SubscribePayload;
  /** The errors of an attempt with no token. It starts again when there is one. */
  waitsForToken(errors: readonly ErrorDetail[]): void;
  callerChanged(): void;
}

/** For tokens that do not tell when they expire, such as portal tokens. */
const OPAQUE_RENEWAL_MS = 60_000;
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
      if (this.watchers.delete(watcher)) this.wake();
    };
  }

  tokenChanged(): void {
    this.wasToldOfChange = true;
    this.wake();
  }

  async close(): Promise<void> {
    this.watchers.clear();
    clearTimeout(this.timer);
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
    const { socket, inbox, wasToldOfChange } = this;
    const arrived = inbox.length;
    this.wasToldOfChange = false;
    // A token that can't be read is taken to be unchanged, unless the application has said otherwise.
    const { authorization } = await authorizationOf(this.options).catch(() => ({
      authorization: wasToldOfChange ? undefined : socket?.authorization,
    }));
    const isSame = socket ? await this.carryOver(socket, authorization) : true;
    if (this.wasToldOfChange || socket !== this.socket) {
      // The token was read too early to count.
      this.wasToldOfChange ||= wasToldOfChange;
      return;
    }

    if (isSame) {
      for (let left = arrived; left > 0 && !this.wasToldOfChange; left--) inbox.shift()?.();
    } else {
      void this.dropSocket();
      this.isResting = false;
      if (isSame === false || wasToldOfChange) this.forgetCaller();
    }
    if (!this.isResting && !this.wasToldOfChange && this.watchers.size > 0) this.proceed(authorization);
  }

  /** Renews the socket's token if the caller is the same. Null if nobody can tell whether it is. */
  private async carryOver(socket: Socket, authorization: string | undefined): Promise<boolean | null> {
    if (authorization === socket.authorization) return true;
    const isSame = isSameCaller(socket.authorization, authorization);
    if (isSame === true) void socket.renew(authorization);
    if (isSame !== null || socket.closure) return isSame;
    if (await socket.renew(authorization)) return true;
    return (socket.closure as Closure | undefined)?.code === CloseCode.Forbidden ? false : null;
  }

  private forgetCaller(): void {
    this.looksWithoutToken = 0;
    for (const watcher of [...this.watchers.keys()]) watcher.callerChanged();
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
      this.isResting = true;
      this.wakeIn(retryDelayOf(this.options, this.failures++));
    }
  }

  private endAll(code: string, message: string): void {
    const watchers = [...this.watchers.keys()];
    void this.close();
    for (const watcher of watchers) watcher.end([{ message, extensions: { code } }]);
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
