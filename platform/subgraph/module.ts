import type { SettingGroup } from '../config/settings.js';
import type { Migration } from '../database/migration.js';
import type { AnyTable } from '../database/table.js';
import type { Hook, HookHandler } from '../runtime/hooks.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Follower } from '../work/follower.js';
import type { Projector } from '../work/mirror/mirror.js';
import type { Timer } from '../work/timers.js';
import type { Reference } from './entities.js';

export type ResolverClass = new () => object;

/** All that one concept adds to its subgraph. */
export interface Module {
  parts?: readonly Module[];
  settings?: readonly SettingGroup[];
  tables?: readonly AnyTable[];
  migrations?: readonly Migration[];
  resolvers?: readonly ResolverClass[];
  references?: readonly Reference[];
  projectors?: readonly Projector[];
  timers?: readonly Timer[];
  followers?: readonly Follower[];
  /** The hooks that it calls. Start-up fails unless some module handles each. */
  needs?: readonly Hook<unknown>[];
  hooks?: readonly HookHandler[];
  /** Run once when a serving process starts. */
  starters?: readonly ((runtime: Runtime) => Promise<void> | void)[];
}

/** One kind of contribution from these modules and all their parts. */
export function gather<Kind extends Exclude<keyof Module, 'parts'>>(
  modules: readonly Module[],
  kind: Kind,
): NonNullable<Module[Kind]>[number][] {
  return modules.flatMap((module) => [...(module[kind] ?? []), ...gather(module.parts ?? [], kind)]);
}
