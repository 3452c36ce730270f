import { type Client, CloseCode, createClient } from 'graphql-ws/client';
import { authorizationOf, baseUrlOf, waitToRetry } from './shared.js';
import type { ClientOptions } from './types.js';

interface Socket {
  send(message: string): void;
}

const KEEP_ALIVE_MS = 15_000;
const PONG_TIMEOUT_MS = 10_000;
/** For tokens that do not tell when they expire, such as portal tokens. */
const OPAQUE_RENEWAL_MS = 60_000;

/** A graphql-ws client that connects when needed, never gives up, and renews its token in place. */
export function createSocket(options: ClientOptions): Client {
  let sent: string | undefined;
  let current: Socket | undefined;
  let renewal: ReturnType<typeof setTimeout> | undefined;
  let pongDeadline: ReturnType<typeof setTimeout> | undefined;

  // Token providers cache, so they are asked ever more often until they give a new one.
  function scheduleRenewal(socket: Socket): void {
    if (typeof options.token !== 'function' || socket !== current) return;
    const expiresAt = expiryOf(sent);
    const delay =
      expiresAt === null
        ? OPAQUE_RENEWAL_MS
        : Math.min(Math.max((expiresAt - Date.now()) / 2, 500), OPAQUE_RENEWAL_MS);
    renewal = setTimeout(() => void renew(socket), delay);
  }

  async function renew(socket: Socket): Promise<void> {
    // If this keeps failing, the server closes the socket at expiry and reconnecting asks again.
    const { authorization } = await authorizationOf(options).catch(() => ({ authorization: sent }));
    if (socket !== current) return;
    // With no token any more, the user has signed out, and the socket must not go on as them.
    if (authorization !== sent)
      socket.send(JSON.stringify({ type: 'ping', payload: { authorization: authorization ?? '' } }));
    sent = authorization;
    scheduleRenewal(socket);
  }

  const client = createClient({
    url: `${baseUrlOf(options).replace(/^http/, 'ws')}/graphql`,
    webSocketImpl: options.webSocketImpl,
    keepAlive: KEEP_ALIVE_MS,
    retryAttempts: Infinity,
    retryWait: (retries) => waitToRetry(options, retries),
    // A fixed key that was refused will be refused again.
    shouldRetry: (event) =>
      typeof options.token === 'function' || (event as { code?: unknown }).code !== CloseCode.Forbidden,
    async connectionParams() {
      // A throw here would be final. With a credential that is refused instead, the client tries again.
      sent = (await authorizationOf(options).catch(() => ({ authorization: 'unavailable' }))).authorization;
      return { authorization: sent };
    },
    on: {
      connected(socket) {
        scheduleRenewal((current = socket as Socket));
        options.onConnectionChange?.(true);
      },
      closed() {
        clearTimeout(renewal);
        clearTimeout(pongDeadline);
        if (current) options.onConnectionChange?.(false);
        current = undefined;
      },
      // A connection that died silently is found out only by a ping with no answer.
      ping(received) {
        if (!received) pongDeadline = setTimeout(() => client.terminate(), PONG_TIMEOUT_MS);
      },
      pong(received) {
        if (received) clearTimeout(pongDeadline);
      },
    },
  });
  return client;
}

function expiryOf(authorization: string | undefined): number | null {
  try {
    const { exp } = JSON.parse(
      atob(authorization?.split('.')[1]?.replace(/-/g, '+').replace(/_/g, '/') ?? ''),
    ) as { exp?: unknown };
    return typeof exp === 'number' ? exp * 1000 : null;
  } catch {
    return null;
  }
}
