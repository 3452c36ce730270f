import { type ClientOptions, TollgraphError } from './types.js';

export function baseUrlOf({ url }: ClientOptions): string {
  return url.replace(/(\/graphql)?\/*$/, '');
}

/** Rejects if the token function throws or takes too long. */
export async function authorizationOf({
  token,
  tokenTimeout = 10_000,
}: ClientOptions): Promise<string | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const present =
    typeof token === 'function'
      ? await new Promise<string | null | undefined>((resolve, reject) => {
          timer = setTimeout(
            () =>
              reject(
                TollgraphError.of(
                  'TOKEN_UNAVAILABLE',
                  `The token function gave no answer in ${tokenTimeout} ms.`,
                ),
              ),
            tokenTimeout,
          );
          Promise.resolve(token()).then(resolve, reject);
        }).finally(() => clearTimeout(timer))
      : token;
  return present ? `Bearer ${present}` : undefined;
}

/** Browsers have `randomUUID` only on pages served over HTTPS. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The jitter keeps a server that has just restarted from meeting all its clients at once. */
export function retryDelayOf({ retryDelay }: ClientOptions, retries: number): number {
  return retryDelay?.(retries) ?? Math.min(250 * 2 ** retries, 10_000) * (0.5 + Math.random() / 2);
}
