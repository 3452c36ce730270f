import { z } from 'zod';
import { commaList, secureUrl, setting, wholeNumber } from '../../../../../platform/config/settings.js';

export const stripeAppSettings = {
  apiKey: setting('STRIPE_API_KEY', z.string().optional()),
  apiUrl: setting('STRIPE_API_URL', secureUrl.default('https://api.stripe.com/v1')),
  timeoutMs: setting('TOLLGRAPH_STRIPE_TIMEOUT_MS', wholeNumber(100, 60_000).default(20_000)),
  customerKeyNames: setting('TOLLGRAPH_CUSTOMER_KEY_METADATA', commaList.prefault('customer_key')),
};
