import { randomUUID } from 'node:crypto';
import { type Environment, Settings, SettingsError } from '../platform/config/settings.js';
import type { Provider } from '../providers/provider.js';
import { post } from './connect.js';

export interface SentDelivery {
  id: string;
  duplicate: boolean;
}

/** Signs `body` as the provider would, and posts it to the real route. */
export async function sendWebhook(
  url: string,
  environment: Environment,
  provider: Provider,
  body: string,
  messageId = `msg_${randomUUID()}`,
): Promise<SentDelivery> {
  const [secret] = new Settings(environment).read(provider.settings).webhookSecrets;
  if (secret === undefined)
    throw new SettingsError([
      `${provider.settings.webhookSecrets.variable} is not set, so nothing can be signed.`,
    ]);
  const response = await post(
    `${url}/webhooks/${provider.name.toLowerCase()}`,
    provider.signing.sign(Buffer.from(body), secret, Date.now(), messageId),
    body,
  );
  const answer = (await response.json().catch(() => ({}))) as SentDelivery & { detail?: string };
  if (!response.ok) throw new Error(`The server answered ${response.status}. ${answer.detail ?? ''}`);
  return answer;
}
