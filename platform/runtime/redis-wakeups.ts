import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import type { Logger } from '../logger.js';
import type { Channel, Wakeups } from './wakeups.js';
import type { Stoppable } from './worker.js';

/** Deployments that share a Redis only wake each other needlessly. */
const REDIS_CHANNEL = 'tollgraph:wakeups';

/** Carries wake-ups between processes. While Redis is away they are dropped, and polling covers for them. */
export function relayThroughRedis(wakeups: Wakeups, url: string, logger: Logger): Stoppable {
  const sender = randomUUID();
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
  subscriber.on('message', (_channel: string, message: string) => {
    const [from, ...channels] = message.split(' ');
    if (from !== sender) for (const channel of channels) wakeups.notifyLocally(channel as Channel);
  });

  // One message at a time, so that a stalled Redis can't make a queue grow.
  const waiting = new Set<Channel>();
  let isPublishing = false;
  async function publish(): Promise<void> {
    isPublishing = true;
    while (waiting.size > 0) {
      const message = [sender, ...waiting].join(' ');
      waiting.clear();
      await publisher.publish(REDIS_CHANNEL, message).catch(() => undefined);
    }
    isPublishing = false;
  }
  wakeups.relay = (channel) => {
    waiting.add(channel);
    if (!isPublishing) void publish();
  };

  return {
    stop() {
      wakeups.relay = undefined;
      publisher.disconnect();
      subscriber.disconnect();
    },
  };
}
