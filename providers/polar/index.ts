import type { ProviderName } from '../../platform/ids.js';
import type { Provider } from '../provider.js';
import { providerSettings } from '../settings.js';
import { decodedKey, standardWebhooks } from '../signing.js';
import { polarApi } from './api.js';
import { privacyFor } from './privacy.js';
import { type Abilities, sellingWith } from './selling.js';
import { translationFor } from './translate.js';

type KeysOf = Parameters<typeof standardWebhooks>[1];

const textKey: KeysOf = (secret) => [Buffer.from(secret)];

/**
 * Newer secrets are decoded and older ones are used as text, and both may start with `whsec_`.
 * Other text is never decoded: what is left of it could be short enough to guess.
 */
const eitherKey: KeysOf = (secret) =>
  /^(whsec_)?[A-Za-z0-9+/]{14,}={0,2}$/.test(secret)
    ? [decodedKey(secret), ...textKey(secret)]
    : textKey(secret);

function configured(name: ProviderName, apiUrl: string, keysOf: KeysOf, abilities: Abilities): Provider {
  return {
    name,
    settings: providerSettings(name, apiUrl),
    signing: standardWebhooks('webhook', keysOf),
    api: polarApi,
    selling: sellingWith(abilities),
    messageIdOf: (headers) => headers['webhook-id'],
    typeOf: (payload) => payload.type,
    translate: translationFor(name),
    ...privacyFor(name),
  };
}

/** Polar and Spaire: one implementation, two configurations. */
export const polarFamily: readonly Provider[] = [
  configured('POLAR', 'https://api.polar.sh/v1', eitherKey, {
    title: 'Polar',
    hasMembers: true,
    changesNextPeriod: true,
  }),
  configured('SPAIRE', 'https://api.spairehq.com/v1', textKey, {
    title: 'Spaire',
    hasMembers: false,
    changesNextPeriod: false,
  }),
];
