import type { UserCaller } from '../../platform/access/caller.js';
import { EventCache, EVERYTHING } from '../../platform/runtime/events/event-cache.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { gatewaySettings } from '../settings.js';
import { type Credential, unauthenticated } from './credential.js';
import { UserStandingDocument, type UserStandingQuery } from './operations.generated.js';
import { rightsChangedBy } from './rights-changes.js';
import { acceptedUntil, type UserClaims, userTokenVerifier } from './user-tokens.js';

type Standing = UserStandingQuery['userStanding'];

function standingCache({ feed }: Runtime): EventCache<Standing> {
  return new EventCache(feed, 50_000, (event) =>
    event.type === 'organization.deleted' ? EVERYTHING : rightsChangedBy(event),
  );
}

export async function userCredential(runtime: Runtime, token: string): Promise<Credential> {
  const claims = await runtime.use(userTokenVerifier)(token);
  const { userId, sessionId, organizationId } = claims;
  const variant = JSON.stringify([sessionId, organizationId]);
  const load = async (): Promise<Standing> =>
    (await runtime.peers.request('identity', UserStandingDocument, { userId, sessionId, organizationId }))
      .userStanding;
  return {
    holder: `user:${userId}`,
    expiresAt: acceptedUntil(claims),
    caller: async () =>
      callerFrom(
        claims,
        await runtime.use(standingCache).get(userId, load, variant),
        runtime.settings.read(gatewaySettings).adminRoles,
      ),
  };
}

/** The mirror overrules the token, which may be a minute old. The token fills in what has not arrived yet. */
function callerFrom(claims: UserClaims, standing: Standing, adminRoles: readonly string[]): UserCaller {
  if (standing.isBarred) throw unauthenticated('The user is banned or deleted.');
  if (standing.sessionIsClosed) throw unauthenticated('The session has ended.');
  const activeOrganizationId = standing.claimIsVoid ? null : claims.organizationId;
  const roles = new Map(standing.roles.map(({ organizationId, role }) => [organizationId, role]));
  if (activeOrganizationId !== null && !roles.has(activeOrganizationId))
    roles.set(activeOrganizationId, claims.organizationRole ?? '');
  return {
    kind: 'user',
    userId: claims.userId,
    sessionId: claims.sessionId,
    impersonatorId: claims.impersonatorId,
    activeOrganizationId,
    memberOf: [...roles.keys()],
    adminOf: [...roles]
      .filter(([, role]) => adminRoles.includes(role))
      .map(([organizationId]) => organizationId),
  };
}
