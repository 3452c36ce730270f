import { secretsMatch } from '../../platform/text.js';
import { SECOND } from '../../platform/time/duration.js';
import type { Signing } from '../provider.js';
import { header, hmac, isFresh } from '../signing.js';

function signatureOf(secret: string, timestamp: string, body: Buffer): string {
  return hmac(secret, `${timestamp}.`, body).toString('hex');
}

export const signing: Signing = {
  verify(headers, body, secret, now) {
    const parts = header(headers, 'stripe-signature').split(',');
    const valuesOf = (name: string): string[] =>
      parts
        .map((part) => part.trim().split('='))
        .flatMap(([key, value = '']) => (key === name ? [value] : []));
    const [timestamp = ''] = valuesOf('t');
    if (!isFresh(Number(timestamp) * SECOND, now)) return false;
    const expected = signatureOf(secret, timestamp, body);
    return valuesOf('v1').some((signature) => secretsMatch(signature, expected));
  },
  sign(body, secret, now) {
    const timestamp = String(Math.floor(now / SECOND));
    return { 'stripe-signature': `t=${timestamp},v1=${signatureOf(secret, timestamp, body)}` };
  },
};
