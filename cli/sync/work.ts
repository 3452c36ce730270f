import { syncRunner } from '../../gateway/operations/sync/runner.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { gather } from '../../platform/subgraph/module.js';
import { startApplier } from '../../platform/work/applier.js';
import type { Provider } from '../../providers/provider.js';
import { subgraphs } from '../subgraphs.js';

/** Fetches and applies in this process, so that no server is needed. Timers and notifications wait for one. */
export function workOnSync(runtime: Runtime, provider: Provider): void {
  for (const { name, modules } of subgraphs) {
    const projectors = gather(modules, 'projectors');
    if (projectors.length > 0) runtime.own(startApplier(runtime, name, projectors));
  }
  runtime.use(syncRunner).start(provider);
}
