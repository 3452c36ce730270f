import { LRUCache } from 'lru-cache';
import type { Settings } from '../platform/config/settings.js';
import type { ProviderName } from '../platform/ids.js';
import { type JsonObject, parseJson } from '../platform/json.js';
import type { Translation } from '../platform/runtime/fact.js';
import type { Delivery } from '../platform/runtime/inbox/tables.js';
import { airwallex } from './airwallex/index.js';
import { clerk } from './clerk/index.js';
import { withSpell } from './facts/past-due.js';
import { polarFamily } from './polar/index.js';
import type { Provider } from './provider.js';
import { translationSettings } from './settings.js';
import { stripe } from './stripe/index.js';

export const providers: readonly Provider[] = [clerk, ...polarFamily, airwallex, stripe];

/** Takes the name in any case. */
export function findProvider(name: string): Provider | undefined {
  return providers.find((provider) => provider.name === name.toUpperCase());
}

export function providerNamed(name: ProviderName): Provider {
  const provider = findProvider(name);
  if (!provider) throw new Error(`No provider is registered as ${name}.`);
  return provider;
}

/** Every subgraph in a process reads each delivery at about the same time, and they share its translation. */
export function deliveryTranslator(settings: Settings): (delivery: Delivery) => Translation {
  const recent = new LRUCache<number, { payload: string; translation: Translation }>({ max: 200 });
  return ({ id, provider, payload }) => {
    const known = recent.get(id);
    // An erasure changes the payload of a delivery.
    if (known?.payload === payload) return known.translation;
    const { envelopeTime, facts } = providerNamed(provider).translate(
      parseJson(payload) as JsonObject,
      settings.read(translationSettings),
    ) ?? { envelopeTime: 0, facts: [] };
    const translation = { envelopeTime, facts: facts.map(withSpell) };
    recent.set(id, { payload, translation });
    return translation;
  };
}
