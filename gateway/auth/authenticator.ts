import { ADMIN, ANONYMOUS, type Caller } from '../../platform/access/caller.js';
import { kindOfSecret } from '../../platform/access/secrets.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { secretsMatch } from '../../platform/text.js';
import { gatewaySettings } from '../settings.js';
import { type Credential, unauthenticated } from './credential.js';
import { issuedCredential } from './issued.js';
import { userCredential } from './users.js';

export interface Authenticator {
  /** Takes the value of an `Authorization` header. A credential that is given but not good is an error. */
  credentialOf(authorization: unknown): Promise<Credential>;
  callerOf(authorization: unknown): Promise<Caller>;
}

function fixed(holder: string, caller: Caller): Credential {
  return { holder, expiresAt: null, caller: () => Promise.resolve(caller) };
}

export function authenticator(runtime: Runtime): Authenticator {
  const { adminKey } = runtime.settings.read(gatewaySettings);

  async function credentialOf(authorization: unknown): Promise<Credential> {
    if (authorization == null || authorization === '') return fixed('anonymous', ANONYMOUS);
    const token =
      typeof authorization === 'string' ? /^Bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
    if (token === undefined) throw unauthenticated('Give the credential as `Bearer <token>`.');
    if (secretsMatch(token, adminKey)) return fixed('admin', ADMIN);
    const kind = kindOfSecret(token);
    if (kind === 'apiKey')
      throw unauthenticated('An API key opens nothing here. A backend checks it with `apiKeyVerification`.');
    if (kind !== null) return issuedCredential(runtime, token);
    if (token.split('.').length === 3) return userCredential(runtime, token);
    throw unauthenticated('The credential is not known.');
  }

  return { credentialOf, callerOf: async (authorization) => (await credentialOf(authorization)).caller() };
}
