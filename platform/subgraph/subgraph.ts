import type { SubgraphName } from '../runtime/peers.js';
import type { Runtime } from '../runtime/runtime.js';
import { applierCheckpoint, startApplier } from '../work/applier.js';
import { followerCheckpoint, startFollower } from '../work/follower.js';
import { TimerRunner } from '../work/timer-runner.js';
import { buildSubgraph, type BuiltSubgraph } from './build.js';
import { gather, type Module } from './module.js';
import { rebuildResolvers } from './rebuild-resolvers.js';

export class Subgraph {
  private cached?: BuiltSubgraph;

  constructor(
    readonly name: SubgraphName,
    readonly modules: readonly Module[],
  ) {}

  /** Holds no state: resolvers find all that they need in their context. */
  get built(): BuiltSubgraph {
    return (this.cached ??= buildSubgraph(
      this.name,
      [
        ...gather(this.modules, 'resolvers'),
        ...rebuildResolvers(this.name, gather(this.modules, 'projectors')),
      ],
      gather(this.modules, 'references'),
    ));
  }

  /** Makes this subgraph's consumers known, whichever process will run them. */
  async register(runtime: Runtime): Promise<void> {
    if (gather(this.modules, 'projectors').length > 0) await applierCheckpoint(runtime, this.name).register();
    for (const follower of gather(this.modules, 'followers'))
      await followerCheckpoint(runtime, follower).register();
  }

  /** Starts what the subgraph does by itself: applying deliveries, following the log and running timers. */
  async startWork(runtime: Runtime): Promise<void> {
    const projectors = gather(this.modules, 'projectors');
    const timers = gather(this.modules, 'timers');
    for (const start of gather(this.modules, 'starters')) await start(runtime);
    if (projectors.length > 0) runtime.own(startApplier(runtime, this.name, projectors));
    if (timers.length > 0) runtime.own(new TimerRunner(runtime, timers));
    for (const follower of gather(this.modules, 'followers')) runtime.own(startFollower(runtime, follower));
  }
}
