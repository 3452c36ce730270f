import type { Provider } from '../provider.js';
import { providerSettings } from '../settings.js';
import { decodedKey, standardWebhooks } from '../signing.js';
import { clerkApi } from './api.js';
import { erase, peopleIn, redact } from './privacy.js';
import { clerkSelling } from './selling.js';
import { translate } from './translate.js';

export const clerk: Provider = {
  name: 'CLERK',
  settings: providerSettings('CLERK', 'https://api.clerk.com/v1', {
    pattern: /^(whsec_)?[A-Za-z0-9+/]{22,}={0,2}$/,
    description: "the endpoint's signing secret, which is whsec_ and at least 16 bytes in base64",
  }),
  signing: standardWebhooks('svix', (secret) => [decodedKey(secret)]),
  api: clerkApi,
  selling: clerkSelling,
  messageIdOf: (headers) => headers['svix-id'],
  typeOf: (payload) => payload.type,
  redact,
  translate,
  peopleIn,
  erase,
};
