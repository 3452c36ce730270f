import { z } from 'zod';
import { MINUTE } from '../../platform/time/duration.js';
import { ApiClient, ApiError, type Credentials } from '../api/client.js';
import type { ProviderApi } from '../api/listing.js';
import { airwallexSettings } from './settings.js';

/** A token lasts 30 minutes. */
const RENEW_AFTER = 25 * MINUTE;

const tokenSchema = z.object({ token: z.string().min(1) });

/** Trades the client id and API key for a token, which all calls share until it is old or refused. */
export const connect: ProviderApi['connect'] = ({ key, settings, ...options }) => {
  const { clientId, accountId, apiVersion } = settings.read(airwallexSettings);
  let session: { token: Promise<string>; renewAt: number } | null = null;

  async function signIn(): Promise<string> {
    const headers = {
      'x-api-key': key,
      ...(clientId && { 'x-client-id': clientId }),
      ...(accountId && { 'x-login-as': accountId }),
    };
    try {
      const login = { method: 'POST', path: '/authentication/login', headers, isRepeatable: true } as const;
      return (await new ApiClient(options).request(login, tokenSchema)).body.token;
    } catch (error) {
      session = null;
      if (!(error instanceof ApiError) || ![400, 401, 403, 404].includes(error.status ?? 0)) throw error;
      const hint = `${airwallexSettings.clientId.variable} ${clientId ? 'must belong to the key' : 'is not set'}.`;
      // As a 401, so that it is never taken for a list that the account lacks.
      throw new ApiError(`${error.message} ${hint}`, 401);
    }
  }

  const credentials: Credentials = {
    async headers() {
      if (!session || session.renewAt <= Date.now())
        session = { token: signIn(), renewAt: Date.now() + RENEW_AFTER };
      return {
        authorization: `Bearer ${await session.token}`,
        ...(apiVersion && { 'x-api-version': apiVersion }),
      };
    },
    forget: () => void (session = null),
  };
  return new ApiClient(options, credentials);
};
