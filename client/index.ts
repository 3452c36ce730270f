import { Tollgraph } from './tollgraph.js';
import type { ClientOptions } from './types.js';

export type { Operation } from './documents.js';
export type { FeatureKey, PackKey, PlanKey, Register } from './keys.js';
export type * from './shapes.js';
export { type ClientOptions, type Stop, TollgraphError, type WatchOptions } from './types.js';
export { Tollgraph };

export function createClient(options: ClientOptions): Tollgraph {
  return new Tollgraph(options);
}
