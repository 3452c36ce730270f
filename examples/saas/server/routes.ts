// The app's backend. A paywall only hides a button, so this is where credits are checked and spent.

import { createClient } from '@tollgraph/client';

export interface Reply {
  status: number;
  body: object;
}

export type Route = (bearer: string) => Promise<Reply>;

export function routesOf(url: string, serviceKey: string): Record<string, Route | undefined> {
  const tollgraph = createClient({ url, token: serviceKey });

  async function paintFor(customerKey: string): Promise<Reply> {
    const { allowed } = await tollgraph.consume({ customerKey, featureKey: 'pictures' });
    return allowed ? { status: 200, body: { picture: paint() } } : refusal(402, 'You are out of credits.');
  }

  return {
    // For the app's own pages. Tollgraph checks the user's token, and tells who pays for them.
    async '/api/pictures'(token) {
      const { viewer } = await createClient({ url, token }).request<{
        viewer: { customer: { key: string } } | null;
      }>('{ viewer { customer { key } } }');
      return viewer ? paintFor(viewer.customer.key) : refusal(401, 'Sign in first.');
    },

    // For customers' programs.
    async '/api/v1/pictures'(apiKey) {
      const { customer, entitlement } = await tollgraph.verifyApiKey(apiKey, { featureKey: 'api' });
      if (!customer) return refusal(401, 'The key is not valid.');
      return entitlement?.hasAccess ? paintFor(customer.key) : refusal(403, 'Your plan has no API access.');
    },
  };
}

function refusal(status: number, error: string): Reply {
  return { status, body: { error } };
}

function paint(): string {
  const hue = Math.random() * 360;
  return `linear-gradient(${Math.round(Math.random() * 360)}deg, oklch(80% 0.15 ${hue}), oklch(55% 0.2 ${hue + 70}))`;
}
