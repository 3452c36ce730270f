import { RECOGNIZABLE_SECRET } from '../../platform/access/secrets.js';

/** Tests start each secret that they make up with one of these, so that a leak of it is found too. */
const MADE_UP_SECRET = /(?:test-admin-key|test-secret)-[\w-]+/g;

/** The start of each key, token and secret in a text. */
export function secretsIn(text) {
  return [...text.matchAll(RECOGNIZABLE_SECRET), ...text.matchAll(MADE_UP_SECRET)].map(([secret]) =>
    secret.slice(0, 14),
  );
}
