import type { Transaction } from '../../platform/database/transaction.js';
import type { ProviderName } from '../../platform/ids.js';
import type { JsonObject } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { SECOND } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import { setTimer } from '../../platform/work/timers.js';
import type { Provider } from '../../providers/provider.js';

export const FOLLOW_UP_TIMER = { kind: 'follow-up', onRealTime: true };

export interface FollowUpTask {
  provider: ProviderName;
  name: string;
  id: string;
  /** The second whose copies may tie, or 0 for a fetch that is always made. */
  second: Instant;
}

export function followUpsFor({ settings }: Runtime, provider: Provider, payload: JsonObject): FollowUpTask[] {
  if (settings.read(provider.settings).apiKey === undefined) return [];
  return (provider.api.followUps ?? []).flatMap((followUp) => {
    const id = followUp.wantedBy(payload);
    if (id === null) return [];
    const second = followUp.onlyIfTied?.secondOf(payload) ?? 0;
    return [{ provider: provider.name, name: followUp.name, id, second }];
  });
}

/** Commits with the delivery, so the fetch survives a crash. A burst about one object shares one fetch. */
export function scheduleFollowUp(runtime: Runtime, tx: Transaction, task: FollowUpTask): Promise<void> {
  const { provider, name, id, second } = task;
  // A fetch settles a tie only if it starts after the tied second is over.
  const dueAt = Math.min(Math.max(second + SECOND, Date.now()), Date.now() + SECOND);
  return setTimer(runtime, tx, FOLLOW_UP_TIMER, [provider, name, second, id].join(' '), dueAt);
}

export function taskOf(subject: string): FollowUpTask {
  const [provider, name = '', second, ...id] = subject.split(' ');
  return { provider: provider as ProviderName, name, second: Number(second), id: id.join(' ') };
}
