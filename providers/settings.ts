import { apiSettings, customerKeyNames } from '../platform/config/providers.js';
import { parsedAs, setting, splitCommas } from '../platform/config/settings.js';
import type { ProviderName } from '../platform/ids.js';
import type { Provider } from './provider.js';
import { stripeOptions } from './stripe/settings.js';

export const translationSettings = { customerKeyNames, ...stripeOptions };

export interface SecretFormat {
  pattern: RegExp;
  description: string;
}

const ANY_SECRET: SecretFormat = {
  pattern: /^\S{16,}$/,
  description: 'a signing secret of at least 16 characters',
};

export function providerSettings(
  name: ProviderName,
  apiUrl: string,
  secret: SecretFormat = ANY_SECRET,
): Provider['settings'] {
  const secrets = parsedAs(`${secret.description}, or several separated by commas`, (text) => {
    const listed = splitCommas(text);
    return listed.length > 0 && listed.every((entry) => secret.pattern.test(entry)) ? listed : null;
  });
  return {
    webhookSecrets: setting(`${name}_WEBHOOK_SECRET`, secrets.default([])),
    ...apiSettings(name, apiUrl),
  };
}
