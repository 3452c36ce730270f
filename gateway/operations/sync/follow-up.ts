import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../../../platform/collections.js';
import { mirroredId } from '../../../platform/ids.js';
import { FULL_SOURCE } from '../../../platform/runtime/fact.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MINUTE, SECOND } from '../../../platform/time/duration.js';
import { mirroredObjects } from '../../../platform/work/mirror/tables.js';
import type { Timer } from '../../../platform/work/timers.js';
import { type ApiClient, ApiError } from '../../../providers/api/client.js';
import type { Provider } from '../../../providers/provider.js';
import { providerNamed } from '../../../providers/registry.js';
import { FOLLOW_UP_TIMER, type FollowUpTask, taskOf } from '../../webhooks/follow-ups.js';
import { keepFetched } from './compare.js';
import { connect, hasApiKey, mirrorOf, untilApplied } from './fetching.js';

/** Refusals that asking again would not change. */
const FINAL_STATUSES = [400, 401, 403, 404, 422];

/** One client for each provider, so that a sign-in is shared. Their calls end when the process stops. */
function sharedClients(runtime: Runtime): { signal: AbortSignal; of(provider: Provider): ApiClient } {
  const stopping = new AbortController();
  const clients = new Map<Provider, ApiClient>();
  runtime.own({ stop: () => stopping.abort() });
  return {
    signal: stopping.signal,
    of: (provider) => getOrCreate(clients, provider, () => connect(runtime, provider, stopping.signal)),
  };
}

export const followUpTimer: Timer = {
  ...FOLLOW_UP_TIMER,
  concurrency: 4,
  leaseMs: MINUTE,
  async run(runtime, subject) {
    const task = taskOf(subject);
    const provider = providerNamed(task.provider);
    const followUp = provider.api.followUps?.find(({ name }) => name === task.name);
    if (!followUp || !hasApiKey(runtime, provider)) return;
    const clients = runtime.use(sharedClients);
    await untilApplied(runtime, clients.signal);
    if (followUp.onlyIfTied && !(await isTied(runtime, followUp.onlyIfTied.kind, task))) return;

    try {
      const payloads = await followUp.fetch(clients.of(provider), task.id, mirrorOf(runtime));
      await keepFetched(runtime, provider, payloads);
    } catch (error) {
      if (!(error instanceof ApiError && FINAL_STATUSES.includes(error.status ?? 0))) throw error;
      runtime.logger.warn(
        { ...task, reason: error.message },
        'A follow-up fetch was refused, and is given up.',
      );
    }
  },
};

/** In doubt are events of one second that differ, and an event that a fetch within its second has displaced. */
async function isTied(
  { database }: Runtime,
  kind: string,
  { provider, id, second }: FollowUpTask,
): Promise<boolean> {
  const object = await database.read.findOne(mirroredObjects, { kind, id: mirroredId(provider, id) });
  const copies = (object?.copies ?? []).filter(
    ({ source, objectTime }) =>
      source === FULL_SOURCE && objectTime >= second && objectTime < second + SECOND,
  );
  return copies.some(
    ({ objectTime, data }) => objectTime > second || !isDeepStrictEqual(data, copies[0]?.data),
  );
}
