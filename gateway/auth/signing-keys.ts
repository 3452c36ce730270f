import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTVerifyGetKey } from 'jose';
import { RequestError } from '../../platform/errors.js';
import type { Logger } from '../../platform/logger.js';
import { MINUTE, SECOND } from '../../platform/time/duration.js';

const REFRESH_AFTER = 5 * MINUTE;
/** Keeps tokens with made-up key ids from becoming a flood of requests to the issuer. */
const COOLDOWN = SECOND;
const TIMEOUT = 5 * SECOND;

/**
 * The issuer's JWKS, cached. Unlike jose's remote set, it refreshes in the background and keeps
 * the last good keys, so that an outage of the issuer signs nobody out.
 */
export function cachedSigningKeys(url: string, logger: Logger): JWTVerifyGetKey {
  let keys: JWTVerifyGetKey | undefined;
  let fetchedAt = 0;
  let attempt = { finished: Promise.resolve(), nextAllowedAt: 0 };

  async function download(): Promise<void> {
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT), redirect: 'error' });
      if (!response.ok) throw new Error(`It answered ${response.status}.`);
      keys = createLocalJWKSet((await response.json()) as JSONWebKeySet);
      fetchedAt = Date.now();
    } catch (error) {
      logger.warn({ err: error, url }, "The token issuer's keys could not be fetched.");
    }
    attempt.nextAllowedAt = Date.now() + COOLDOWN;
  }

  function refresh(): Promise<void> {
    if (Date.now() >= attempt.nextAllowedAt) attempt = { finished: download(), nextAllowedAt: Infinity };
    return attempt.finished;
  }

  return async (header, token) => {
    if (!keys) await refresh();
    else if (Date.now() - fetchedAt > REFRESH_AFTER) void refresh();
    if (!keys) throw new RequestError('UNAVAILABLE', "The token issuer's keys can't be fetched. Try again.");
    try {
      return await keys(header, token);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      // The issuer may have rotated its key.
      await refresh();
      return keys(header, token);
    }
  };
}
