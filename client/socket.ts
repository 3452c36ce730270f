import { baseUrlOf } from './shared.js';
import type { ClientOptions, ErrorDetail, Stop } from './types.js';

/** How a socket ended. It has no code if the network failed. */
export interface Closure {
  code?: number;
  reason?: string;
}

export interface Payload {
  query: string;
  variables: unknown;
}

interface Result {
  data?: unknown;
  errors?: readonly ErrorDetail[];
}

export interface Sink {
  next(result: Result): void;
  /** The operation is over, with the errors that ended it, if any. */
  end(errors?: readonly ErrorDetail[]): void;
}

type Message =
  | { type: 'connection_ack' | 'ping' }
  | { type: 'pong'; payload?: { renewal?: number } }
  | { type: 'next'; id: string; payload: Result }
  | { type: 'error' | 'complete'; id: string; payload?: ErrorDetail[] };

export interface Socket {
  authorization: string | undefined;
  closure?: Closure;
  subscribe(payload: Payload, sink: Sink): Stop;
  /** Swaps the token in place. It gives true once the server has taken it, which it does only for the same caller. */
  renew(authorization: string | undefined): Promise<boolean>;
  close(): void;
}

const KEEP_ALIVE_MS = 15_000;
const ANSWER_TIMEOUT_MS = 10_000;

/**
 * One WebSocket of one caller, in the protocol of graphql-ws. It never reconnects, and is silent once it has ended.
 * That library's own client is mostly retries, which `Connection` has to do itself, and would add a fifth to the size.
 */
export function openSocket(
  options: ClientOptions,
  authorization: string | undefined,
  listener: { connected(): void; lost(closure: Closure): void },
): Socket {
  const socket: Socket = { authorization, subscribe, renew, close };
  const operations = new Map<string, [Payload, Sink]>();
  let isOpen = false;
  let isWaiting = false;
  let lastId = 0;
  let renewals = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let onRenewed: ((isAccepted: boolean) => void) | undefined;

  const Wire = (options.webSocketImpl ?? WebSocket) as typeof WebSocket;
  const wire = new Wire(`${baseUrlOf(options).replace(/^http/, 'ws')}/graphql`, 'graphql-transport-ws');
  wire.onopen = () => wire.send(JSON.stringify({ type: 'connection_init', payload: { authorization } }));
  wire.onclose = lose;
  wire.onerror = () => lose({});
  wire.onmessage = ({ data }) => {
    try {
      if (!socket.closure) receive(JSON.parse(data as string) as Message);
    } catch (error) {
      lose({ reason: String(error) });
    }
  };
  expectAnswer();

  function subscribe(payload: Payload, sink: Sink): Stop {
    const id = String(++lastId);
    operations.set(id, [payload, sink]);
    send('subscribe', payload, id);
    return () => {
      if (operations.delete(id)) send('complete', undefined, id);
    };
  }

  function renew(authorization: string | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      if (!isOpen) return resolve(false);
      ping({ authorization, renewal: ++renewals });
      onRenewed = (isAccepted) => {
        if (isAccepted) socket.authorization = authorization;
        resolve(isAccepted);
      };
    });
  }

  function close(closure: Closure = {}): void {
    if (socket.closure) return;
    const wasOpen = isOpen;
    socket.closure = closure;
    isOpen = false;
    clearTimeout(timer);
    onRenewed?.(false);
    wire.close(1000);
    if (wasOpen) options.onConnectionChange?.(false);
  }

  function receive(message: Message): void {
    if ('id' in message) {
      const sink = operations.get(message.id)?.[1];
      if (message.type === 'next') return sink?.next(message.payload);
      operations.delete(message.id);
      return sink?.end(message.payload);
    }
    if (message.type === 'ping') return send('pong');
    isWaiting = false;
    clearTimeout(timer);
    timer = setTimeout(() => ping(), KEEP_ALIVE_MS);
    if (message.type === 'pong') {
      if (message.payload?.renewal === renewals) onRenewed?.(true);
      return;
    }
    isOpen = true;
    for (const [id, [payload]] of operations) send('subscribe', payload, id);
    listener.connected();
    options.onConnectionChange?.(true);
  }

  function send(type: string, payload?: unknown, id?: string): void {
    if (isOpen) wire.send(JSON.stringify({ id, type, payload }));
  }

  function ping(payload?: unknown): void {
    send('ping', payload);
    expectAnswer();
  }

  /** A connection that died silently, or never opens, is found out only by the lack of an answer. */
  function expectAnswer(): void {
    if (isWaiting) return;
    isWaiting = true;
    clearTimeout(timer);
    timer = setTimeout(() => lose({}), ANSWER_TIMEOUT_MS);
  }

  function lose(closure: Closure): void {
    if (socket.closure) return;
    close(closure);
    listener.lost(closure);
  }

  return socket;
}
