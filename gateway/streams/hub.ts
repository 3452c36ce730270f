import { KeyedListeners } from '../../platform/collections.js';
import type { LoggedEvent } from '../../platform/runtime/events/tables.js';
import type { Topic } from '../../platform/runtime/events/types.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { Signal } from '../../platform/runtime/signal.js';
import { Worker } from '../../platform/runtime/worker.js';
import { SECOND } from '../../platform/time/duration.js';

type Listener = (event: LoggedEvent) => void;

/** How long an event waits for a subgraph that may be down. */
const LONGEST_HOLD = SECOND;
const HOLD_POLL_MS = 20;

export const route = {
  owner: (key: string): string => `owner ${key}`,
  topic: (topic: Topic): string => `topic ${topic}`,
  public: (topic: Topic): string => `public ${topic}`,
};

/**
 * Hands events to streams by key, so that a stream costs nothing until one of its own comes. It holds
 * each event until all subgraphs have applied the delivery behind it, so that a selection sees all of that.
 */
export class StreamHub {
  readonly listeners = new KeyedListeners<Listener>();
  /** Every event up to this position has been handed out. */
  released: number;
  private readonly held: { event: LoggedEvent; until: number }[] = [];
  private readonly applied = new Signal();
  private appliedThrough = 0;

  constructor(private readonly runtime: Runtime) {
    this.released = runtime.feed.position;
    const worker = runtime.own(new Worker('streams', runtime.logger, () => this.releaseReady()));
    runtime.wakeups.on('applied', this.applied.raise);
    runtime.feed.listen((event) => {
      this.held.push({ event, until: Date.now() + LONGEST_HOLD });
      worker.wake();
    });
  }

  private async releaseReady(): Promise<boolean> {
    const { inbox, feed } = this.runtime;
    const isApplied = ({ deliveryPosition }: LoggedEvent): boolean =>
      (deliveryPosition ?? 0) <= this.appliedThrough;
    if (this.held.some(({ event }) => !isApplied(event))) {
      const appliedThrough = await inbox.appliedThrough();
      // Caches must have heard of what the other subgraphs did.
      await feed.catchUp();
      this.appliedThrough = appliedThrough;
    }
    const firstWaiting = this.held.findIndex(({ event, until }) => !isApplied(event) && Date.now() < until);
    for (const { event } of this.held.splice(0, firstWaiting < 0 ? this.held.length : firstWaiting))
      this.release(event);
    if (firstWaiting >= 0) await this.applied.wait(HOLD_POLL_MS);
    return firstWaiting >= 0;
  }

  private release(event: LoggedEvent): void {
    const { topic, audience, ownerKey, guestKey } = event;
    const routes = [route.topic(topic)];
    if (audience === 'public') routes.push(route.public(topic));
    for (const key of [ownerKey, guestKey]) if (key !== null) routes.push(route.owner(key));
    for (const key of routes) for (const listener of this.listeners.of(key)) listener(event);
    this.released = event.position;
  }
}

export function streamHub(runtime: Runtime): StreamHub {
  return new StreamHub(runtime);
}
