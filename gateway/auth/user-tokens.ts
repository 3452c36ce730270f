import { errors, jwtVerify } from 'jose';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { formatPath } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { isCustomerKey } from '../../platform/text.js';
import { MINUTE, SECOND } from '../../platform/time/duration.js';
import type { Instant } from '../../platform/time/instant.js';
import { gatewaySettings } from '../settings.js';
import { unauthenticated } from './credential.js';
import { cachedSigningKeys } from './signing-keys.js';
import { isMachineToken, ownParties, type SignedToken, whoseToken } from './token-parties.js';

export interface UserClaims {
  userId: string;
  sessionId: string | null;
  impersonatorId: string | null;
  organizationId: string | null;
  organizationRole: string | null;
  expiresAt: Instant;
}

const CLOCK_SKEW_SECONDS = 5;
const ALGORITHMS = [
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'PS384',
  'PS512',
  'ES256',
  'ES384',
  'ES512',
  'EdDSA',
  'Ed25519',
];

const id = z.string().refine(isCustomerKey);

const claimsSchema = z.object({
  sub: id,
  exp: z.number(),
  sid: id.nullish(),
  azp: z.string().nullish(),
  sts: z.string().nullish(),
  act: z.object({ sub: z.string().nullish() }).nullish(),
  // Version 1 of Clerk's token, then version 2.
  org_id: id.nullish(),
  org_role: z.string().nullish(),
  o: z.object({ id, rol: z.string().nullish() }).nullish(),
});

/** A token that was let in late, for the sake of the clocks, lasts as long as it would still be let in. */
export function acceptedUntil({ expiresAt }: UserClaims): Instant {
  return Date.now() < expiresAt ? expiresAt : (Math.ceil(expiresAt / SECOND) + CLOCK_SKEW_SECONDS) * SECOND;
}

/** Checks Clerk session tokens and other OIDC tokens against the configured issuer. */
export function userTokenVerifier({ settings, logger }: Runtime): (token: string) => Promise<UserClaims> {
  const { jwtIssuer, jwksUrl, jwtAudience } = settings.read(gatewaySettings);
  if (jwtIssuer === undefined) {
    return () =>
      Promise.reject(
        unauthenticated('This server accepts no user tokens, because TOLLGRAPH_JWT_ISSUER is not set.'),
      );
  }
  const base = jwtIssuer.replace(/\/$/, '');
  const keys = cachedSigningKeys(jwksUrl ?? `${base}/.well-known/jwks.json`, logger);
  const options = {
    issuer: [base, `${base}/`],
    audience: jwtAudience,
    algorithms: ALGORITHMS,
    clockTolerance: CLOCK_SKEW_SECONDS,
  };
  // A token is sent many times in its life. The time limit lets a withdrawn signing key take effect.
  const verified = new LRUCache<string, UserClaims>({ max: 20_000, ttl: MINUTE });

  const own = ownParties(settings);
  let hasWarned = false;

  function requireOurs(token: SignedToken): void {
    if (isMachineToken(token))
      throw unauthenticated("A machine's token is not a user's. Give a backend a service key.");
    const verdict = whoseToken(token, own);
    if (verdict === 'foreign')
      throw unauthenticated(
        'The token is for a party that is not in TOLLGRAPH_ALLOWED_ORIGINS or TOLLGRAPH_JWT_CLIENTS.',
      );
    if (verdict === 'ours' || hasWarned) return;
    hasWarned = true;
    logger.warn(
      "A token was accepted although nothing says that its client is yours, so the issuer's other applications can act as your users. Set TOLLGRAPH_JWT_AUDIENCE or TOLLGRAPH_JWT_CLIENTS.",
    );
  }

  async function verify(token: string): Promise<UserClaims> {
    const signed = await jwtVerify(token, keys, options).catch((error: unknown) => {
      throw error instanceof errors.JOSEError
        ? unauthenticated(`The token is not valid: ${error.message}.`)
        : error;
    });
    const { data: claims, error } = claimsSchema.safeParse(signed.payload);
    if (!claims)
      throw unauthenticated(
        `The token's claim \`${formatPath(error.issues[0]?.path ?? [])}\` is missing or malformed.`,
      );
    if (claims.sts === 'pending') throw unauthenticated('The session has a required step still to do.');
    requireOurs(signed);
    return {
      userId: claims.sub,
      sessionId: claims.sid ?? null,
      impersonatorId: claims.act?.sub ?? null,
      organizationId: claims.o?.id ?? claims.org_id ?? null,
      organizationRole: claims.o?.rol
        ? `org:${claims.o.rol.replace(/^org:/, '')}`
        : (claims.org_role ?? null),
      expiresAt: claims.exp * SECOND,
    };
  }

  return async (token) => {
    const known = verified.get(token);
    if (known && Date.now() < known.expiresAt) return known;
    const claims = await verify(token);
    verified.set(token, claims);
    return claims;
  };
}
