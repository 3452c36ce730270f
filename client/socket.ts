import {
  type Client,
  createClient,
  type FormattedExecutionResult,
  type SubscribePayload,
} from 'graphql-ws/client';
import { baseUrlOf } from './shared.js';
import type { ClientOptions, ErrorDetail, Stop } from './types.js';

/** How a socket ended. It has no code if the network failed. */
export interface Closure {
  code?: number;
  reason?: string;
}

export interface Sink {
  next(result: FormattedExecutionResult<unknown, unknown>): void;
  /** The operation is over, with the errors that ended it, if any. */
  end(errors?: readonly ErrorDetail[]): void;
}

const KEEP_ALIVE_MS = 15_000;
const PONG_TIMEOUT_MS = 10_000;

/** One WebSocket of one caller. It never reconnects, and is silent once it has ended. */
export class Socket {
  closure?: Closure;
  private readonly client: Client;
  private wire?: { send(message: string): void };
  private pongDeadline?: ReturnType<typeof setTimeout>;
  private renewals = 0;
  private onRenewed?: (isAccepted: boolean) => void;

  constructor(
    private readonly options: ClientOptions,
    public authorization: string | undefined,
    private readonly listener: { connected(): void; lost(closure: Closure): void },
  ) {
    this.client = createClient({
      url: `${baseUrlOf(options).replace(/^http/, 'ws')}/graphql`,
      webSocketImpl: options.webSocketImpl,
      connectionParams: { authorization },
      keepAlive: KEEP_ALIVE_MS,
      connectionAckWaitTimeout: PONG_TIMEOUT_MS,
      lazy: false,
      retryAttempts: 0,
      onNonLazyError: () => undefined,
      on: {
        connected: (wire) => {
          if (this.closure) return;
          this.wire = wire as Socket['wire'];
          this.heardBack();
          listener.connected();
          options.onConnectionChange?.(true);
        },
        closed: (event) => this.lose(event as Closure),
        error: () => this.lose({}),
        ping: (received) => {
          if (!received) this.expectPong();
        },
        pong: (received, payload) => {
          if (!received) return;
          if (payload?.renewal === this.renewals) this.onRenewed?.(true);
          this.heardBack();
        },
      },
    });
    this.expectPong();
  }

  subscribe(payload: SubscribePayload, sink: Sink): Stop {
    const end = (errors?: readonly ErrorDetail[]): void => {
      if (!this.closure) sink.end(errors);
    };
    return this.client.subscribe<unknown, unknown>(payload, {
      next: (result) => {
        if (!this.closure) sink.next(result);
      },
      // Anything but a list of errors is the socket's own end.
      error: (failure) => {
        if (Array.isArray(failure)) end(failure as ErrorDetail[]);
      },
      complete: end,
    });
  }

  /** Swaps the token in place. It gives true once the server has taken it, which it does only for the same caller. */
  renew(authorization: string | undefined): Promise<boolean> {
    const { wire } = this;
    if (!wire) return Promise.resolve(false);
    wire.send(JSON.stringify({ type: 'ping', payload: { authorization, renewal: ++this.renewals } }));
    this.expectPong();
    return new Promise((resolve) => {
      this.onRenewed = (isAccepted) => {
        if (isAccepted) this.authorization = authorization;
        resolve(isAccepted);
      };
    });
  }

  async close({ code, reason }: Closure = {}): Promise<void> {
    if (this.closure) return;
    this.closure = { code, reason };
    const wasConnected = this.wire !== undefined;
    this.wire = undefined;
    clearTimeout(this.pongDeadline);
    this.onRenewed?.(false);
    // It waits for a socket that is still connecting, and rejects if that fails. Neither is the caller's concern.
    const disposal = Promise.resolve(this.client.dispose()).catch(() => undefined);
    if (!wasConnected) return;
    this.options.onConnectionChange?.(false);
    await disposal;
  }

  /** A connection that died silently, or never opens, is found out only by the lack of an answer. */
  private expectPong(): void {
    if (!this.closure) this.pongDeadline ??= setTimeout(() => this.client.terminate(), PONG_TIMEOUT_MS);
  }

  private heardBack(): void {
    clearTimeout(this.pongDeadline);
    this.pongDeadline = undefined;
  }

  private lose(closure: Closure): void {
    if (this.closure) return;
    void this.close(closure);
    this.listener.lost(closure);
  }
}
