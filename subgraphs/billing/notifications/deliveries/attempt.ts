import { setMaxListeners } from 'node:events';
import { RECOGNIZABLE_SECRET } from '../../../../platform/access/secrets.js';
import { messageOf } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { destinationOf } from '../channels/destination.js';
import { signatureHeaders } from '../channels/signing.js';
import type { ChannelRow } from '../channels/tables.js';
import { notificationSettings } from '../settings.js';
import { post } from './post.js';
import type { Attempt, NotificationRow } from './tables.js';

/** Shorter header values are not credentials, and would blank out ordinary words. */
const SHORTEST_SECRET = 8;

/** The attempts under way. They are cut off when the process stops, which need not wait for a dead receiver. */
function attemptsUnderWay(runtime: Runtime): Set<AbortController> {
  const running = new Set<AbortController>();
  runtime.own({ stop: () => running.forEach((controller) => controller.abort('The server stopped.')) });
  return running;
}

/** Sends these notifications side by side, and gives what became of each by its id. It never throws. */
export async function attemptAll(
  runtime: Runtime,
  channel: ChannelRow,
  batch: readonly NotificationRow[],
): Promise<Map<string, Attempt>> {
  const { timeoutMs } = runtime.settings.read(notificationSettings);
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const timeout = setTimeout(
    () => controller.abort(`There was no answer within ${timeoutMs} ms.`),
    timeoutMs,
  );
  runtime.use(attemptsUnderWay).add(controller);
  const startedAt = Date.now();
  const destination = destinationOf(runtime, new URL(channel.url), signal);

  async function send({ id, body }: NotificationRow): Promise<Omit<Attempt, 'startedAt' | 'durationMs'>> {
    const headers = {
      'user-agent': 'Tollgraph',
      ...channel.headers,
      'content-type': 'application/json',
      ...signatureHeaders(channel, id, body, startedAt),
    };
    try {
      const { statusCode, body: answer } = await post(await destination, headers, body, signal);
      return {
        succeeded: statusCode >= 200 && statusCode < 300,
        statusCode,
        responseBody: withoutSecrets(answer, channel),
        error: statusCode >= 300 && statusCode < 400 ? 'Redirects are not followed.' : null,
      };
    } catch (error) {
      // Failing to reach each of several addresses gives an error with no message of its own.
      const cause: unknown = signal.aborted
        ? signal.reason
        : error instanceof AggregateError
          ? error.errors[0]
          : error;
      return { succeeded: false, statusCode: null, responseBody: null, error: messageOf(cause) };
    }
  }

  const attempts = await Promise.all(
    batch.map(async (notification) => {
      const outcome = await send(notification);
      return [notification.id, { ...outcome, startedAt, durationMs: Date.now() - startedAt }] as const;
    }),
  );
  clearTimeout(timeout);
  runtime.use(attemptsUnderWay).delete(controller);
  return new Map(attempts);
}

/** An error page may repeat the request's headers. */
function withoutSecrets(text: string, { headers }: ChannelRow): string {
  return Object.values(headers)
    .flatMap((value) => value.split(' '))
    .filter((value) => value.length >= SHORTEST_SECRET)
    .reduce((clean, value) => clean.replaceAll(value, '[secret]'), text)
    .replace(RECOGNIZABLE_SECRET, '[secret]');
}
