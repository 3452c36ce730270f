import { createHmac, randomBytes } from 'node:crypto';
import { SECOND } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { ChannelRow } from './tables.js';

const PREFIX = 'whsec_';

export function newSigningSecret(): string {
  return PREFIX + randomBytes(32).toString('base64');
}

function keyOf(secret: string): Buffer {
  return Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
}

/** Standard Webhooks asks for 24 to 64 bytes in base64. Gives the secret with its prefix. */
export function parseSigningSecret(text: string): string | null {
  const key = keyOf(text);
  const secret = PREFIX + key.toString('base64');
  return key.length >= 24 && key.length <= 64 && [text, PREFIX + text].includes(secret) ? secret : null;
}

/** The Standard Webhooks headers. While a secret is being retired, both sign. */
export function signatureHeaders(
  { signingSecret, retiringSecret }: Pick<ChannelRow, 'signingSecret' | 'retiringSecret'>,
  id: string,
  body: string,
  now: Instant,
): Record<string, string> {
  const timestamp = String(Math.floor(now / SECOND));
  const secrets =
    retiringSecret && now < retiringSecret.until ? [signingSecret, retiringSecret.secret] : [signingSecret];
  const signatures = secrets.map(
    (secret) =>
      `v1,${createHmac('sha256', keyOf(secret)).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  );
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
}
