import { KeyedListeners } from '../collections.js';

/**
 * What there is more of: stored deliveries, deliveries that a subgraph has taken, events or timers.
 * `settling` says that somebody waits for all work to be done.
 */
export type Channel = 'deliveries' | 'applied' | 'events' | 'timers' | 'settling';

/** Says only "look again". Every listener also polls, so a lost wake-up costs time and nothing else. */
export class Wakeups {
  private readonly listeners = new KeyedListeners<() => void>();

  /** Passes a wake-up on to other processes. */
  relay?: (channel: Channel) => void;

  on(channel: Channel, listener: () => void): () => void {
    return this.listeners.add([channel], listener);
  }

  notify(channel: Channel): void {
    this.notifyLocally(channel);
    this.relay?.(channel);
  }

  notifyLocally(channel: Channel): void {
    for (const listener of this.listeners.of(channel)) listener();
  }
}
