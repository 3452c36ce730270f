export interface ClientOptions {
  /** The server's address, such as `https://billing.example.com`. */
  url: string;
  /** A key, or a function that gives the present token. It is asked before each request, watch and push, so it should cache. */
  token?: string | (() => Promise<string | null | undefined> | string | null | undefined);
  /** How many milliseconds the token function may take before it counts as failed. 10,000 by default. */
  tokenTimeout?: number;
  /** Where there is no global `WebSocket`. Under Node it is `ws`. */
  webSocketImpl?: unknown;
  /** How many milliseconds to wait before the nth retry, counted from 0. By default it doubles up to 10 s, with jitter. */
  retryDelay?: (retries: number) => number;
  /** Called when the socket connects and when it is lost. */
  onConnectionChange?: (isConnected: boolean) => void;
}

export interface WatchOptions {
  /** Gets the errors of a result that is only partly there, and the one that ends a subscription. */
  onError?: (error: TollgraphError) => void;
  /** The user or organization has changed, or signed out. Clear what the watch has given so far. */
  onReset?: () => void;
  /** The socket was lost or refused. The watch goes on by itself, but what it gave may be out of date until it gives more. */
  onInterrupted?: (error: TollgraphError) => void;
}

/** Ends a subscription. */
export type Stop = () => void;

export interface ErrorDetail {
  message: string;
  extensions?: Readonly<Record<string, unknown>>;
}

export function errorsOf(code: string, message: string): ErrorDetail[] {
  return [{ message, extensions: { code } }];
}

export class TollgraphError extends Error {
  override readonly name = 'TollgraphError';
  /** Such as `UNAUTHENTICATED`, `BAD_USER_INPUT`, `CURSOR_EXPIRED` or `UNAVAILABLE`. */
  readonly code: string;

  constructor(readonly errors: readonly ErrorDetail[]) {
    super(errors.map(({ message }) => message).join(' '));
    const code = errors[0]?.extensions?.code;
    this.code = typeof code === 'string' ? code : 'UNKNOWN';
  }

  static of(code: string, message: string): TollgraphError {
    return new TollgraphError(errorsOf(code, message));
  }
}
