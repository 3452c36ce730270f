import { randomUUID } from 'node:crypto';
import { KeyedListeners } from '../collections.js';
import type { Broadcast, Hear } from '../database/broadcast.js';
import type { Stoppable } from './worker.js';

/**
 * What there is more of: stored deliveries, deliveries that a subgraph has taken, events or timers.
 * `settling` says that somebody waits for all work to be done.
 */
export type Channel = 'deliveries' | 'applied' | 'events' | 'timers' | 'settling';

/** Says only "look again". Every listener also polls, so a lost wake-up costs time and nothing else. */
export class Wakeups {
  private readonly listeners = new KeyedListeners<() => void>();

  private relay?: (channel: Channel) => void;

  on(channel: Channel, listener: () => void): () => void {
    return this.listeners.add([channel], listener);
  }

  notify(channel: Channel): void {
    this.notifyLocally(channel);
    this.relay?.(channel);
  }

  /** Carries wake-ups between processes, if `open` gives a way to. */
  relayThrough(open: (hear: Hear) => Broadcast | null): Stoppable {
    const sender = randomUUID();
    const broadcast = open((message) => {
      const [from, ...channels] = message.split(' ');
      if (from !== sender) for (const channel of channels) this.notifyLocally(channel as Channel);
    });
    if (!broadcast) return { stop: () => undefined };

    // One message at a time, so that a stalled server can't make a queue grow.
    const waiting = new Set<Channel>();
    let isSending = false;
    const send = async (): Promise<void> => {
      isSending = true;
      while (waiting.size > 0) {
        const message = [sender, ...waiting].join(' ');
        waiting.clear();
        await broadcast.send(message).catch(() => undefined);
      }
      isSending = false;
    };
    this.relay = (channel) => {
      waiting.add(channel);
      if (!isSending) void send();
    };
    return {
      stop: () => {
        this.relay = undefined;
        return broadcast.stop();
      },
    };
  }

  private notifyLocally(channel: Channel): void {
    for (const listener of this.listeners.of(channel)) listener();
  }
}
