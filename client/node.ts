import WebSocket from 'ws';
import { type ClientOptions, Tollgraph } from './index.js';

export * from './index.js';

/** Node 20 has no `WebSocket` of its own. */
export function createClient(options: ClientOptions): Tollgraph {
  return new Tollgraph({ webSocketImpl: WebSocket, ...options });
}
