import { Redis } from 'ioredis';
import type { Broadcast, Hear } from '../database/broadcast.js';
import type { Logger } from '../logger.js';

/** Deployments that share a Redis only wake each other needlessly. */
const REDIS_CHANNEL = 'tollgraph:wakeups';

/** While Redis is away, messages are dropped. */
export function broadcastThroughRedis(url: string, hear: Hear, logger: Logger): Broadcast {
  const options = { enableOfflineQueue: false, commandTimeout: 1000, retryStrategy: () => 500 };
  const publisher = new Redis(url, options);
  const subscriber = new Redis(url, { ...options, autoResubscribe: false });
  let isUp = true;

  publisher.on('error', (error) => {
    if (isUp) logger.warn({ err: error }, 'Redis is away. Processes poll until it is back.');
    isUp = false;
  });
  publisher.on('ready', () => {
    if (!isUp) logger.info('Redis is back.');
    isUp = true;
  });
  subscriber.on('error', () => undefined);
  subscriber.on('ready', () => void subscriber.subscribe(REDIS_CHANNEL).catch(() => undefined));
  subscriber.on('message', (_channel: string, message: string) => hear(message));

  return {
    send: (message) => publisher.publish(REDIS_CHANNEL, message),
    stop() {
      publisher.disconnect();
      subscriber.disconnect();
    },
  };
}
