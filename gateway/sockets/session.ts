import { CloseCode } from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { Caller, RequestOrigin } from '../../platform/access/caller.js';
import { KeyedListeners } from '../../platform/collections.js';
import { limitSettings } from '../../platform/config/limits.js';
import { RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { createContext } from '../../platform/subgraph/context.js';
import { authenticator } from '../auth/authenticator.js';
import { type Credential, unauthenticated } from '../auth/credential.js';
import { rightsChangedBy, rightsDependOn } from '../auth/rights-changes.js';
import type { GatewayContext } from '../graphql/operations.js';
import { countingRefusals, rateLimiter } from '../http/rate-limit.js';
import type { SocketContext, StreamHost } from '../streams/stream.js';

/** One of the codes after which a graphql-ws client connects again. */
export const TRY_AGAIN_LATER = 1013;

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const MAX_CLOSE_REASON_BYTES = 123;

function rightsWatchers({ feed }: Runtime): KeyedListeners<() => void> {
  const watchers = new KeyedListeners<() => void>();
  feed.listen((event) => {
    const key = rightsChangedBy(event);
    // A copy, since a watcher adds itself again.
    if (key !== undefined) for (const recheck of [...watchers.of(key)]) recheck();
  });
  return watchers;
}

/** One socket's caller, kept up to date through renewals, revocations and expiry. */
export class SocketSession implements StreamHost {
  private credential?: Credential;
  private authorization?: string;
  private currentCaller?: Promise<Caller>;
  private readonly rightsListeners = new Set<() => void>();
  private stopWatching?: () => void;
  private expiry?: NodeJS.Timeout;
  private lastSend: Promise<void> = Promise.resolve();

  constructor(
    private readonly runtime: Runtime,
    private readonly socket: WebSocket,
    readonly origin: RequestOrigin,
  ) {
    socket.once('close', () => {
      clearTimeout(this.expiry);
      this.stopWatching?.();
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** Signs in, or renews in place. If the credential is refused, the socket closes and this gives false. */
  async authenticate(authorization: unknown): Promise<boolean> {
    try {
      const { address } = this.origin;
      const caller = await countingRefusals(this.runtime, address, () => this.signIn(authorization));
      this.runtime.use(rateLimiter)(caller, address);
      return true;
    } catch (error) {
      this.closeBecause(error);
      return false;
    }
  }

  caller(): Promise<Caller> {
    return this.currentCaller ?? Promise.reject(unauthenticated('The socket has not signed in.'));
  }

  async context(): Promise<SocketContext & GatewayContext> {
    await this.runtime.clock.refresh();
    return {
      ...createContext(this.runtime, await this.caller(), this.origin),
      authorization: this.authorization,
      host: this,
    };
  }

  onRightsChange(listener: () => void): () => void {
    this.rightsListeners.add(listener);
    return () => this.rightsListeners.delete(listener);
  }

  /** Never waits, so one slow reader holds up nothing. Past the bound it is cut off instead. */
  send(message: string): void {
    if (!this.isOpen) return;
    if (this.socket.bufferedAmount > this.runtime.settings.read(limitSettings).socketBufferBytes) {
      this.close(
        TRY_AGAIN_LATER,
        `The client reads too slowly (${limitSettings.socketBufferBytes.variable}).`,
      );
      return;
    }
    this.lastSend = new Promise((resolve) => this.socket.send(message, () => resolve()));
  }

  drained(): Promise<void> {
    return this.lastSend;
  }

  close(code: number | undefined, reason = ''): void {
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_CLOSE_REASON_BYTES));
  }

  closeBecause(error: unknown): void {
    if (error instanceof RequestError && error.code === 'UNAUTHENTICATED')
      return this.close(CloseCode.Forbidden, error.message);
    if (error instanceof RequestError && error.code === 'RATE_LIMITED')
      return this.close(TRY_AGAIN_LATER, error.message);
    if (!this.isOpen) return;
    this.runtime.logger.error({ err: error, requestId: this.origin.requestId }, 'A socket failed.');
    this.close(TRY_AGAIN_LATER, `Try again. Request ${this.origin.requestId}.`);
  }

  private async signIn(authorization: unknown): Promise<Caller> {
    const credential = await this.runtime.use(authenticator).credentialOf(authorization);
    if (this.credential && this.credential.holder !== credential.holder)
      throw unauthenticated('A socket keeps the caller that opened it.');
    this.credential = credential;
    this.authorization = typeof authorization === 'string' ? authorization : undefined;
    this.scheduleExpiry(credential);
    return this.recheck();
  }

  /** Swaps the caller at once, so that nothing more is sent under the old rights. */
  private recheck(): Promise<Caller> {
    const checking = this.resolveCaller();
    this.currentCaller = checking;
    checking.catch((error: unknown) => this.closeBecause(error));
    for (const listener of this.rightsListeners) listener();
    return checking;
  }

  private async resolveCaller(): Promise<Caller> {
    for (;;) {
      // Caches hear of an event in the same turn as this does, and must have dropped the old answer first.
      await Promise.resolve();
      const credential = this.credential as Credential;
      const position = this.runtime.feed.position;
      const caller = await credential.caller();
      const wasWatching = this.stopWatching !== undefined;
      this.stopWatching?.();
      if (this.isOpen)
        this.stopWatching = this.runtime.use(rightsWatchers).add(rightsDependOn(caller), this.onRightsEvent);
      // Before the first watch, a change could have gone unheard.
      if (wasWatching || !this.isOpen || position === this.runtime.feed.position) return caller;
    }
  }

  private readonly onRightsEvent = (): void => void this.recheck().catch(() => undefined);

  private scheduleExpiry({ expiresAt }: Credential): void {
    clearTimeout(this.expiry);
    if (expiresAt === null || !this.isOpen) return;
    const delay = Math.min(expiresAt - Date.now(), LONGEST_TIMEOUT_MS);
    this.expiry = setTimeout(
      () => this.close(CloseCode.Forbidden, 'The credential has expired.'),
      Math.max(delay, 0),
    );
  }
}
