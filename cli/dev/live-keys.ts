import { type Environment, SettingsError } from '../../platform/config/settings.js';
import { providers } from '../../providers/registry.js';

/** These have one API for both modes. The others' keys do not say what they are, and their sandbox has its own host. */
const KEY_TELLS_MODE: readonly string[] = ['STRIPE', 'CLERK'];

/** A sandbox signs anyone in, so it must not reach an account in which money moves. */
export function refuseLiveKeys(own: Environment, source: string): void {
  const problems = providers.flatMap(({ name, settings: { apiKey, apiUrl } }) => {
    const key = own[apiKey.variable]?.trim();
    if (!key) return [];
    if (/^[rs]k_live_/.test(key)) return `${apiKey.variable} in ${source} is a live key. Use a test key.`;
    const production = apiUrl.schema.parse(undefined);
    const url = own[apiUrl.variable]?.trim() || production;
    const isProduction = URL.canParse(url) && new URL(url).hostname === new URL(production).hostname;
    if (KEY_TELLS_MODE.includes(name) || !isProduction) return [];
    return `${apiKey.variable} in ${source} would be used on the live API. Set ${apiUrl.variable} to the sandbox's, or leave the key out to use the test checkout.`;
  });
  if (problems.length > 0) throw new SettingsError(problems);
}
