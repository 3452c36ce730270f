import { z } from 'zod';
import type { ProviderName } from '../ids.js';
import { commaList, secureUrl, type Setting, setting } from './settings.js';

// Both a provider's folder and a payment app read these.

export type ApiSettings = {
  apiKey: Setting<string | undefined>;
  apiUrl: Setting<string>;
};

export function apiSettings(name: ProviderName, apiUrl: string): ApiSettings {
  return {
    apiKey: setting(`${name}_API_KEY`, z.string().optional()),
    apiUrl: setting(`${name}_API_URL`, secureUrl.default(apiUrl)),
  };
}

export const STRIPE_API_URL = 'https://api.stripe.com/v1';

/** The fields of a provider's metadata that may hold a customer's key, in order of preference. */
export const customerKeyNames = setting(
  'TOLLGRAPH_CUSTOMER_KEY_METADATA',
  commaList.prefault('customer_key,organization_id,organisation_id,user_id'),
);
