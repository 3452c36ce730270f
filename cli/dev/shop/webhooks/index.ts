import type { ProviderName } from '../../../../platform/ids.js';
import { airwallexWebhooks } from './airwallex.js';
import { clerkWebhooks } from './clerk.js';
import { polarWebhooks, spaireWebhooks } from './polar.js';
import { stripeWebhooks } from './stripe.js';
import type { Webhooks } from './webhooks.js';

export const WEBHOOKS: Record<ProviderName, Webhooks> = {
  CLERK: clerkWebhooks,
  POLAR: polarWebhooks,
  SPAIRE: spaireWebhooks,
  AIRWALLEX: airwallexWebhooks,
  STRIPE: stripeWebhooks,
};
