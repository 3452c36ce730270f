import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished } from 'vitest';

/** The receivers that the tests start are all that they deliver to. */
export const ON_LOOPBACK = { TOLLGRAPH_NOTIFICATION_ALLOWED_NETWORKS: '127.0.0.1' };

const ERRORS = 'userErrors { code field }';

export const CREATE_CHANNEL = `mutation ($input: NotificationChannelCreateInput!) {
  notificationChannelCreate(input: $input) { notificationChannel { id headerNames } signingSecret ${ERRORS} }
}`;
export const UPDATE_CHANNEL = `mutation ($input: NotificationChannelUpdateInput!) { notificationChannelUpdate(input: $input) { ${ERRORS} } }`;
export const CREATE_RULE = `mutation ($input: NotificationRuleCreateInput!) {
  notificationRuleCreate(input: $input) { notificationRule { id } ${ERRORS} }
}`;
export const UPDATE_RULE = `mutation ($input: NotificationRuleUpdateInput!) { notificationRuleUpdate(input: $input) { ${ERRORS} } }`;

/** A mutation that takes only an id. */
export const byId = (name, selection = '') =>
  `mutation ($id: ID!) { ${name}(id: $id) { ${selection} ${ERRORS} } }`;

/** A receiver on loopback, which ends with the test. Set `answer` to change what it does. */
export async function startReceiver() {
  const receiver = { requests: [], answer: (response) => response.end('ok') };
  const http = createServer(async (request, response) => {
    receiver.requests.push({ path: request.url, headers: request.headers, body: await text(request) });
    receiver.answer(response, request);
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    http.closeAllConnections();
    http.close();
  });
  return Object.assign(receiver, { url: `http://127.0.0.1:${http.address().port}/hooks` });
}

/** A channel to a new receiver. It is switched off when the test ends, before its port is freed. */
export async function startChannel(server, fields = {}) {
  const receiver = await startReceiver();
  const { notificationChannel, signingSecret } = await server.mutate(CREATE_CHANNEL, {
    input: { name: 'test', url: receiver.url, ...fields },
  });
  const { id } = notificationChannel;
  onTestFinished(() => server.query(UPDATE_CHANNEL, { input: { id, isDisabled: true } }));

  const list = async () =>
    (
      await server.query(`{ notifications(channelId: "${id}", first: 100) { nodes {
        id payload deliveries { channel { id } status nextAttemptAt attempts { succeeded statusCode responseBody error } }
      } } }`)
    ).notifications.nodes.reverse();

  return Object.assign(receiver, notificationChannel, {
    signingSecret,

    /** The bodies of its first requests, once they have come, as the Standard Webhooks library verifies them. */
    async take(count) {
      await expect.poll(() => receiver.requests.length).toBeGreaterThanOrEqual(count);
      return receiver.requests
        .slice(0, count)
        .map(({ body, headers }) => new Webhook(signingSecret).verify(body, headers));
    },

    /** The bodies of all that has been queued for it, in order. */
    async queued() {
      await server.settle();
      return (await list()).map(({ payload }) => payload);
    },

    /** The delivery of its first notification. */
    delivery: async () => (await list())[0]?.deliveries.find(({ channel }) => channel?.id === id),

    ping: async () =>
      (await server.mutate(byId('notificationChannelTest', 'notification { id }'), { id })).notification.id,
  });
}

/** A rule that is deleted when the test ends. */
export async function addRule(server, type, channels, fields = {}) {
  const input = { name: type, type, channelIds: channels.map(({ id }) => id), ...fields };
  const { id } = (await server.mutate(CREATE_RULE, { input })).notificationRule;
  onTestFinished(() => server.query(byId('notificationRuleDelete'), { id }));
  return id;
}

export function addCustomer(server, key) {
  return server.mutate(
    `mutation { customerUpsert(input: { key: "${key}", email: "${key}@example.com" }) { ${ERRORS} } }`,
  );
}
