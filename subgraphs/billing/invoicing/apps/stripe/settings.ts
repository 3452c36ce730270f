import { apiSettings, customerKeyNames, STRIPE_API_URL } from '../../../../../platform/config/providers.js';
import { setting, wholeNumber } from '../../../../../platform/config/settings.js';

export const stripeAppSettings = {
  ...apiSettings('STRIPE', STRIPE_API_URL),
  customerKeyNames,
  timeoutMs: setting('TOLLGRAPH_STRIPE_TIMEOUT_MS', wholeNumber(100, 60_000).default(20_000)),
};
