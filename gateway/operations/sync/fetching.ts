import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MINUTE } from '../../../platform/time/duration.js';
import { readMirrored } from '../../../platform/work/mirror/mirror.js';
import type { ApiClient, Patience } from '../../../providers/api/client.js';
import type { LookUp } from '../../../providers/api/listing.js';
import type { DataByKind, Kind } from '../../../providers/facts/index.js';
import type { Provider } from '../../../providers/provider.js';

/** A reason to stop a run that is safe to show, and is no fault in Tollgraph. */
export class SyncError extends Error {}

export function hasApiKey({ settings }: Runtime, provider: Provider): boolean {
  return settings.read(provider.settings).apiKey !== undefined;
}

export function connect(
  { settings }: Runtime,
  provider: Provider,
  signal: AbortSignal,
  patience?: Patience,
): ApiClient {
  const { apiKey: key, apiUrl: url } = settings.read(provider.settings);
  if (key === undefined) throw new SyncError(`${provider.settings.apiKey.variable} is not set.`);
  return provider.api.connect({ url, key, settings, signal, ...patience });
}

export function mirrorOf({ database }: Runtime): LookUp {
  return async <Of extends Kind>(kind: Of, id: string) =>
    (await readMirrored<DataByKind[Of]>(database.read, kind, [id])).get(id)?.data;
}

/** A comparison holds only once the mirror has all that is stored. Waiting also keeps the inbox short. */
export async function untilApplied({ inbox }: Runtime, signal: AbortSignal): Promise<void> {
  const head = await inbox.head();
  let [reached, deadline] = [-1, 0];
  for (let pause = 1; ; pause = Math.min(2 * pause, 100)) {
    const applied = await inbox.appliedThrough();
    if (applied >= head) return;
    if (applied !== reached) [reached, deadline] = [applied, Date.now() + MINUTE];
    else if (Date.now() > deadline)
      throw new SyncError('Stored deliveries are not being applied. Is a subgraph down?');
    await sleep(pause, null, { signal });
  }
}
