import type { Provider } from '../provider.js';
import { airwallexApi } from './api.js';
import { privacy } from './privacy.js';
import { airwallexSelling } from './selling.js';
import { airwallexSettings } from './settings.js';
import { signing } from './signing.js';
import { translate } from './translate.js';

export const airwallex: Provider = {
  name: 'AIRWALLEX',
  settings: airwallexSettings,
  signing,
  api: airwallexApi,
  selling: airwallexSelling,
  messageIdOf: (_headers, payload) => payload.id,
  typeOf: (payload) => payload.name,
  translate,
  ...privacy,
};
