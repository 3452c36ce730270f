import { secretsMatch } from '../../platform/text.js';
import type { Signing } from '../provider.js';
import { header, hmac, isFresh } from '../signing.js';

/** Unlike the other providers' timestamps, this one is in milliseconds. */
export const signing: Signing = {
  verify(headers, body, secret, now) {
    const timestamp = header(headers, 'x-timestamp');
    const expected = hmac(secret, timestamp, body).toString('hex');
    return isFresh(Number(timestamp), now) && secretsMatch(header(headers, 'x-signature'), expected);
  },
  sign: (body, secret, now) => ({
    'x-timestamp': String(now),
    'x-signature': hmac(secret, String(now), body).toString('hex'),
  }),
};
