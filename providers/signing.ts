import { createHmac } from 'node:crypto';
import { secretsMatch } from '../platform/text.js';
import { MINUTE, SECOND } from '../platform/time/duration.js';
import type { Instant } from '../platform/time/instant.js';
import type { Headers, Signing } from './provider.js';

const TOLERANCE = 5 * MINUTE;

export function header(headers: Headers, name: string): string {
  const value = headers[name];
  return typeof value === 'string' ? value : '';
}

/** An old signature may be a recording played back. */
export function isFresh(signedAt: Instant, now: Instant): boolean {
  return Math.abs(now - signedAt) <= TOLERANCE;
}

export function hmac(key: Buffer | string, prefix: string, body: Buffer): Buffer {
  return createHmac('sha256', key).update(prefix).update(body).digest();
}

/** The key of a `whsec_…` secret, as Standard Webhooks defines it. */
export function decodedKey(secret: string): Buffer {
  return Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
}

/**
 * The Standard Webhooks scheme, under headers that start with `prefix`.
 * `keysOf` gives every key that a secret may stand for; the first one signs.
 */
export function standardWebhooks(prefix: string, keysOf: (secret: string) => [Buffer, ...Buffer[]]): Signing {
  const signatureOf = (key: Buffer, id: string, timestamp: string, body: Buffer): string =>
    `v1,${hmac(key, `${id}.${timestamp}.`, body).toString('base64')}`;
  return {
    verify(headers, body, secret, now) {
      const id = header(headers, `${prefix}-id`);
      const timestamp = header(headers, `${prefix}-timestamp`);
      if (id === '' || !isFresh(Number(timestamp) * SECOND, now)) return false;
      const given = header(headers, `${prefix}-signature`).split(' ');
      return keysOf(secret).some((key) => {
        const expected = signatureOf(key, id, timestamp, body);
        return given.some((signature) => secretsMatch(signature, expected));
      });
    },
    sign(body, secret, now, id) {
      const timestamp = String(Math.floor(now / SECOND));
      return {
        [`${prefix}-id`]: id,
        [`${prefix}-timestamp`]: timestamp,
        [`${prefix}-signature`]: signatureOf(keysOf(secret)[0], id, timestamp, body),
      };
    },
  };
}
