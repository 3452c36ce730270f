import { createClient } from 'graphql-ws';
import { expect } from 'vitest';
import WebSocket from 'ws';

/** A real graphql-ws client that does not retry unless `options` say so. */
export function openSocket(url, token, options = {}) {
  const closes = [];
  let raw;
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    lazy: false,
    retryAttempts: 0,
    onNonLazyError: () => {},
    connectionParams: token ? { authorization: `Bearer ${token}` } : undefined,
    on: { opened: (socket) => (raw = socket), closed: ({ code, reason }) => closes.push({ code, reason }) },
    ...options,
  });

  async function query(text, variables) {
    for await (const result of client.iterate({ query: String(text), variables })) return result;
  }

  return {
    client,
    closes,
    query,
    raw: () => raw,

    /** Resolves once the server has started the subscription. `values` holds what its one root field gave. */
    async subscribe(text, variables) {
      const values = [];
      const errors = [];
      const stop = client.subscribe(
        { query: String(text), variables },
        {
          next(result) {
            errors.push(...(result.errors ?? []));
            values.push(Object.values(result.data ?? {})[0]);
          },
          error: (error) => errors.push(...[error].flat()),
          complete: () => {},
        },
      );
      // The protocol does not confirm a subscription, but the server takes messages in order.
      await query('{ __typename }').catch(() => {});
      return {
        values,
        errors,
        stop,
        async take(count) {
          // In split mode each push calls the subgraphs, so a burst takes its time.
          const timeout = 15_000 + 20 * count;
          await expect.poll(() => values.length, { timeout }).toBeGreaterThanOrEqual(count);
          return values.slice(0, count);
        },
      };
    },

    async closed() {
      await expect.poll(() => closes.length).toBeGreaterThan(0);
      return closes[0];
    },
  };
}
