import { expect, test } from 'vitest';
import { startServer } from '../support/server.js';
import { CREATE_CHANNEL, startReceiver } from './support.js';

test('a channel to a loopback address is refused unless the operator allows it', async () => {
  const server = await startServer();
  const receiver = await startReceiver();

  const { notificationChannelCreate } = await server.query(CREATE_CHANNEL, {
    input: { name: 'local', url: receiver.url },
  });

  expect(notificationChannelCreate).toEqual({
    notificationChannel: null,
    signingSecret: null,
    userErrors: [{ code: 'INVALID', field: ['input', 'url'] }],
  });
  expect(receiver.requests).toEqual([]);
});
