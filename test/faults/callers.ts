import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { ADMIN_KEY, svixHeaders } from '../support/server.js';

/** The minimal standard generator: enough to make a run's choices repeatable. */
export function seededRandom(seed) {
  let state = (seed % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return {
    below: (limit) => Math.floor(next() * limit),
    pick: (items) => items[Math.floor(next() * items.length)],
  };
}

const MAX_ATTEMPTS = 1200;

/** Calls any of the gateways, and repeats a call until it is acknowledged, as a provider or a careful backend does. */
export function persistentCaller(urls) {
  const figures = { retries: 0 };
  let turn = 0;

  async function persist(path, headersOf, body, acknowledgement) {
    let last;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const options = { method: 'POST', headers: headersOf(), body, signal: AbortSignal.timeout(70_000) };
      const answer = await fetch(urls[turn++ % urls.length] + path, options)
        .then(async (response) => ({ status: response.status, text: await response.text() }))
        .catch((error) => ({ status: 503, text: error.message }));
      if (answer.status >= 300 && answer.status !== 503)
        throw new Error(`${path} answered ${answer.status}: ${answer.text}`);
      const result = answer.status < 300 && acknowledgement(answer.text);
      if (result) return result;
      last = answer.text;
      figures.retries++;
      await sleep(100);
    }
    throw new Error(`${path} was never acknowledged: ${last}`);
  }

  const asAdmin = (type) => () => ({ 'content-type': type, authorization: `Bearer ${ADMIN_KEY}` });

  function dataUnlessAway(text) {
    const { data, errors } = JSON.parse(text);
    if (errors?.some(({ extensions }) => extensions?.code === 'UNAVAILABLE')) return null;
    if (errors) throw new Error(JSON.stringify(errors));
    const [{ userErrors = [] }] = Object.values(data).map((value) => value ?? {});
    if (userErrors.length > 0) throw new Error(JSON.stringify(userErrors));
    return data;
  }

  const caller = {
    figures,
    query: (query, variables) =>
      persist('/graphql', asAdmin('application/json'), JSON.stringify({ query, variables }), dataUnlessAway),
    usage: (events) =>
      persist(
        '/api/v1/events',
        asAdmin('application/cloudevents-batch+json'),
        JSON.stringify(events),
        () => true,
      ),
    webhook(id, payload) {
      const body = JSON.stringify(payload);
      return persist(
        '/webhooks/clerk',
        () => svixHeaders(body, { id }),
        body,
        () => true,
      );
    },
    async all(list, fields, filter = '') {
      const nodes = [];
      for (let after = null, more = true; more;) {
        const page = (
          await caller.query(
            `query ($after: String) { ${list}(first: 100, after: $after ${filter}) { nodes { ${fields} } pageInfo { hasNextPage endCursor } } }`,
            { after },
          )
        )[list];
        nodes.push(...page.nodes);
        ({ hasNextPage: more, endCursor: after } = page.pageInfo);
      }
      return nodes;
    },
  };
  return caller;
}

/** Follows a stream from its start, over whichever gateway answers, resuming from the last cursor after each close. */
export function persistentSubscriber(urls, field, tokenOf, padding = '') {
  const self = { seen: [], errors: [], closes: [], socket: null };
  let isStopped = false;
  let client;
  onTestFinished(async () => {
    isStopped = true;
    self.socket?.terminate();
    await running;
  });

  const running = (async () => {
    for (let turn = 0; !isStopped; turn++) {
      client = createClient({
        url: `${urls[turn % urls.length].replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        retryAttempts: 0,
        connectionParams: async () => ({ authorization: `Bearer ${await tokenOf()}` }),
        on: {
          opened: (socket) => (isStopped ? socket.terminate() : (self.socket = socket)),
          closed: ({ code }) => self.closes.push(code),
        },
      });
      const query = `subscription ($after: String) { event: ${field}(after: $after) { cursor type ${padding} } }`;
      await new Promise((resolve) => {
        const sink = {
          next: ({ data, errors }) =>
            errors ? self.errors.push(...errors) : self.seen.push(Number(data.event.cursor)),
          error: (failure) => resolve(Array.isArray(failure) && self.errors.push(...failure)),
          complete: resolve,
        };
        client.subscribe({ query, variables: { after: String(self.seen.at(-1) ?? 0) } }, sink);
      });
      await sleep(100);
    }
  })();
  return self;
}
