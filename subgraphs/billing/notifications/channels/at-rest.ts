import { isSealed, seal, unseal } from '../../../../platform/access/sealing.js';
import { rejection } from '../../../../platform/errors.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { purgeLogSoon } from '../../../../platform/work/log-purge.js';
import { sealingSettings } from '../settings.js';
import { writeSetup } from '../setup.js';
import { type ChannelRow, channels } from './tables.js';

type Secrets = Pick<ChannelRow, 'signingSecret' | 'retiringSecret' | 'headers'>;

const LOCKED_OUT = `The channel's secrets were encrypted with a key that is not in ${sealingSettings.keys.variable}. Put that key back, or delete the channel and make it again.`;

/** The row to store. With a key, `signingSecret` holds all the channel's secrets, and `headers` only names. */
export function sealed({ settings }: Runtime, channel: ChannelRow): ChannelRow {
  const [key] = settings.read(sealingSettings).keys;
  if (key === undefined) return channel;
  const { id, signingSecret, retiringSecret, headers } = channel;
  const secrets: Secrets = { signingSecret, retiringSecret, headers };
  return {
    ...channel,
    signingSecret: seal(key, id, JSON.stringify(secrets)),
    retiringSecret: null,
    headers: Object.fromEntries(Object.keys(headers).map((name) => [name, ''])),
  };
}

/** A stored row with its secrets readable. */
export function opened({ settings }: Runtime, stored: ChannelRow): ChannelRow {
  const channel = openedWith(settings.read(sealingSettings).keys, stored);
  if (!channel) throw rejection('NOT_CONFIGURED', null, LOCKED_OUT);
  return channel;
}

function openedWith(keys: readonly string[], stored: ChannelRow): ChannelRow | null {
  if (!isSealed(stored.signingSecret)) return stored;
  const text = unseal(keys, stored.id, stored.signingSecret);
  return text === null ? null : { ...stored, ...(JSON.parse(text) as Secrets) };
}

/** Brings every channel under the first key. One that can't be opened stops no start, and its deliveries wait. */
export async function sealChannels(runtime: Runtime): Promise<void> {
  const { keys } = runtime.settings.read(sealingSettings);
  const isCurrent = ({ id, signingSecret }: ChannelRow): boolean =>
    isSealed(signingSecret) ? unseal(keys.slice(0, 1), id, signingSecret) !== null : keys.length === 0;
  if ((await runtime.database.read.find(channels, {})).every(isCurrent)) return;

  await writeSetup(runtime, async (tx) => {
    for (const stored of await tx.find(channels, {})) {
      if (isCurrent(stored)) continue;
      const channel = openedWith(keys, stored);
      if (channel) tx.save(channels, sealed(runtime, channel));
      else tx.afterCommit(() => runtime.logger.error({ channelId: stored.id }, LOCKED_OUT));
    }
    await purgeLogSoon(runtime, tx);
  });
}
