import { type Caller, type Scope, withImpliedScopes } from '../../platform/access/caller.js';
import { lastUseRecorder } from '../../platform/access/last-use.js';
import { hasValidChecksum } from '../../platform/access/secrets.js';
import { EventCache } from '../../platform/runtime/events/event-cache.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { sha256 } from '../../platform/text.js';
import { type Credential, unauthenticated } from './credential.js';
import {
  CredentialsUsedDocument,
  IssuedCredentialDocument,
  type IssuedCredentialQuery,
} from './operations.generated.js';

type Issued = NonNullable<IssuedCredentialQuery['issuedCredential']>;

function issuedCache({ feed }: Runtime): EventCache<Issued> {
  return new EventCache(feed, 50_000, ({ refs }) => refs.secretHash);
}

function useRecorder({ logger, peers }: Runtime): (id: string) => void {
  return lastUseRecorder(logger, (ids) => peers.request('identity', CredentialsUsedDocument, { ids }));
}

/** A service key or a portal token. Only its hash leaves the gateway. */
export async function issuedCredential(runtime: Runtime, secret: string): Promise<Credential> {
  if (!hasValidChecksum(secret)) throw unauthenticated('The credential is cut short or mistyped.');
  const secretHash = sha256(secret);
  const lookUp = (): Promise<Issued> =>
    runtime.use(issuedCache).get(secretHash, async () => {
      const answer = await runtime.peers.request('identity', IssuedCredentialDocument, { secretHash });
      if (!answer.issuedCredential) throw unauthenticated('The credential is not known.');
      return answer.issuedCredential;
    });

  const issued = await lookUp();
  const expiresAt = issued.expiresAt === null ? null : Date.parse(issued.expiresAt);
  return {
    // A socket renews a portal token with the next one for the same customer.
    holder: issued.customerKey === null ? `key:${issued.id}` : `customer:${issued.customerKey}`,
    expiresAt,
    async caller() {
      if ((await lookUp()).isRevoked) throw unauthenticated('The credential has been revoked.');
      if (expiresAt !== null && expiresAt <= Date.now()) throw unauthenticated('The credential has expired.');
      runtime.use(useRecorder)(issued.id);
      return callerFrom(issued);
    },
  };
}

function callerFrom({ id: credentialId, scopes, customerKey, meterSlugs }: Issued): Caller {
  return customerKey === null
    ? { kind: 'backend', credentialId, scopes: withImpliedScopes(scopes as Scope[]) }
    : { kind: 'customer', credentialId, customerKey, meterSlugs };
}
