import { STRIPE_API_URL } from '../../platform/config/providers.js';
import type { Provider } from '../provider.js';
import { providerSettings } from '../settings.js';
import { stripeApi } from './api.js';
import { privacy } from './privacy.js';
import { stripeSelling } from './selling.js';
import { signing } from './signing.js';
import { translate } from './translate.js';

export const stripe: Provider = {
  name: 'STRIPE',
  settings: providerSettings('STRIPE', STRIPE_API_URL),
  signing,
  api: stripeApi,
  selling: stripeSelling,
  messageIdOf: (_headers, payload) => payload.id,
  typeOf: (payload) => payload.type,
  translate,
  ...privacy,
};
