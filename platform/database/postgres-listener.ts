import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from '../logger.js';
import type { Broadcast, Hear } from './broadcast.js';

export interface ListenerOptions {
  client: pg.ClientConfig;
  channel: string;
  /** Sends on another connection than the one that listens. */
  notify: (message: string) => Promise<void>;
  hear: Hear;
  logger: Logger;
}

const RETRY_MS = 500;
const PROBE = 'probe';
const PROBE_WAIT_MS = 5000;
const GOODBYE_MS = 1000;

/** The driver would wait for a silent server without end. */
async function hangUp(client: pg.Client | undefined): Promise<void> {
  const cut = setTimeout(() => client?.connection.stream.destroy(), GOODBYE_MS);
  await client?.end();
  clearTimeout(cut);
}

/** Broadcasts by LISTEN and NOTIFY, on a connection of its own that it opens again when it is lost. */
export function listenThrough({ client, channel, notify, hear, logger }: ListenerOptions): Broadcast {
  const stopping = new AbortController();
  const pause = (ms: number): Promise<void> =>
    sleep(ms, undefined, { signal: stopping.signal }).catch(() => undefined);
  let connection: pg.Client | undefined;
  let isUp = true;

  /** Ends when the connection does. */
  async function listen(): Promise<void> {
    const current = (connection = new pg.Client(client));
    const ended = new Promise((resolve) => current.once('end', resolve));
    const probe = `${PROBE} ${randomUUID()}`;
    const heardProbe = new Promise<boolean>((resolve) =>
      current.on('notification', ({ payload = '' }) => {
        if (payload === probe) resolve(true);
        else if (!payload.startsWith(PROBE)) hear(payload);
      }),
    );
    current.on('error', () => void hangUp(current));
    await current.connect();
    await current.query(`LISTEN ${channel}`);
    await notify(probe);
    // A pooler in transaction mode accepts LISTEN, and then delivers nothing.
    const outcome = await Promise.race([heardProbe, ended.then(() => true), pause(PROBE_WAIT_MS)]);
    if (stopping.signal.aborted) return;
    if (!outcome) {
      logger.info(
        'PostgreSQL delivers no notifications here, as behind a pooler. Processes poll, unless REDIS_URL is set.',
      );
      await current.query(`UNLISTEN ${channel}`);
      return stopping.abort();
    }
    isUp = true;
    await ended;
  }

  async function keepListening(): Promise<void> {
    while (!stopping.signal.aborted) {
      await listen().catch((error: unknown) => {
        if (isUp && !stopping.signal.aborted)
          logger.warn(
            { err: error },
            "PostgreSQL's notifications are away. Processes poll until they are back.",
          );
        isUp = false;
      });
      await hangUp(connection);
      await pause(RETRY_MS);
    }
  }

  void keepListening();
  return {
    send: (message) => (stopping.signal.aborted ? Promise.resolve() : notify(message)),
    async stop() {
      stopping.abort();
      await hangUp(connection);
    },
  };
}
