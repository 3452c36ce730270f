import { z } from 'zod';
import { setting, toggle } from '../../platform/config/settings.js';

export interface StripeOptions {
  /** Undefined with no API key. */
  stripeKeyMode?: 'live' | 'test';
  pausedCollectionEndsAccess?: boolean;
  linksClientReference?: boolean;
}

export function keyModeOf(apiKey: string): 'live' | 'test' {
  return /^[a-z]+_(org_)?live_/.test(apiKey) ? 'live' : 'test';
}

/** The settings that change how a delivery is read. */
export const stripeOptions = {
  stripeKeyMode: setting('STRIPE_API_KEY', z.string().transform(keyModeOf).optional()),
  pausedCollectionEndsAccess: setting('STRIPE_PAUSED_COLLECTION_ENDS_ACCESS', toggle.default(false)),
  linksClientReference: setting('STRIPE_LINK_CLIENT_REFERENCE', toggle.default(false)),
};
