import { getOrCreate } from '../../platform/collections.js';
import { customerKeyNames } from '../../platform/config/providers.js';
import { setting, wholeNumber } from '../../platform/config/settings.js';
import type { ProviderName } from '../../platform/ids.js';
import type { JsonObject } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { type Seller, SellerRefusal, sellerSource } from '../../platform/runtime/sellers.js';
import type { Module } from '../../platform/subgraph/module.js';
import { SECOND } from '../../platform/time/duration.js';
import type { ApiClient } from '../../providers/api/client.js';
import type { Provider } from '../../providers/provider.js';
import { providerNamed } from '../../providers/registry.js';
import { keepFetched } from '../operations/sync/compare.js';
import { connect, hasApiKey } from '../operations/sync/fetching.js';

// This runs wherever billing does. It needs no listening gateway, since the inbox is in the shared database.

const sellerSettings = {
  customerKeyNames,
  timeoutMs: setting('TOLLGRAPH_SELLING_TIMEOUT_MS', wholeNumber(100, 20_000).default(10_000)),
};

/** A buyer is waiting, so it gives up far sooner than a sync. */
const PATIENCE = { maxFailures: 2, maxThrottles: 3, longestPauseMs: 2 * SECOND };

/** One client for each provider, so that a sign-in is shared. */
function connectedSellers(runtime: Runtime): (name: ProviderName) => Seller | null {
  const { settings } = runtime;
  const { timeoutMs, customerKeyNames: names } = settings.read(sellerSettings);
  const stopping = new AbortController();
  runtime.own({ stop: () => stopping.abort() });
  const clients = new Map<Provider, ApiClient>();

  function clientOf(provider: Provider): ApiClient {
    if (!hasApiKey(runtime, provider))
      throw new SellerRefusal(
        'NOT_CONFIGURED',
        `Payments are not set up yet: ${provider.settings.apiKey.variable} is not set.`,
      );
    return getOrCreate(clients, provider, () =>
      connect(runtime, provider, stopping.signal, { ...PATIENCE, timeoutMs }),
    );
  }

  return (name) => {
    const provider = providerNamed(name);
    const counter = {
      settings,
      customerKeyName: names[0] ?? 'customer_key',
      api: () => clientOf(provider),
      // Intake removes a checkout's address in place, and the buyer still needs it.
      keep: (payloads: readonly JsonObject[]) => keepFetched(runtime, provider, structuredClone(payloads)),
    };
    const seller = provider.selling?.(counter) ?? null;
    if (!seller || seller.sellsInBrowser || hasApiKey(runtime, provider)) return seller;
    return { ...seller, missingSetting: provider.settings.apiKey.variable };
  };
}

export const sellersModule: Module = {
  settings: [sellerSettings],
  hooks: [sellerSource.handledBy((runtime, name) => runtime.use(connectedSellers)(name))],
};
