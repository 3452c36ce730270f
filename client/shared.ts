import type { ClientOptions } from './types.js';

export function baseUrlOf({ url }: ClientOptions): string {
  return url.replace(/(\/graphql)?\/*$/, '');
}

export async function authorizationOf({ token }: ClientOptions): Promise<{ authorization?: string }> {
  const present = typeof token === 'function' ? await token() : token;
  return present ? { authorization: `Bearer ${present}` } : {};
}

/** The jitter keeps a server that has just restarted from meeting all its clients at once. */
export function retryDelayOf({ retryDelay }: ClientOptions, retries: number): number {
  return retryDelay?.(retries) ?? Math.min(250 * 2 ** retries, 10_000) * (0.5 + Math.random() / 2);
}
