import type { JWTHeaderParameters, JWTPayload } from 'jose';
import type { Settings } from '../../platform/config/settings.js';
import { gatewaySettings } from '../settings.js';

// An issuer signs tokens for many parties with one key, so a good signature does not make a token ours.

export interface SignedToken {
  protectedHeader: JWTHeaderParameters;
  payload: JWTPayload;
}

/** What the settings say of whom tokens must be for. */
export interface OwnParties {
  origins: readonly string[];
  audiences: readonly string[];
  clients: readonly string[];
}

const CLERK_MACHINE_CATEGORY = 'cl_B7d4PD333AAA';
const ORIGIN = /^https?:\/\/[^/]+$/;
const ID_TOKEN_CLAIMS = ['nonce', 'at_hash', 'auth_time'];

export function ownParties(settings: Settings): OwnParties {
  const { allowedOrigins, jwtAudience = [], jwtClients } = settings.read(gatewaySettings);
  return {
    origins: allowedOrigins.includes('*') ? [] : allowedOrigins,
    audiences: jwtAudience,
    clients: jwtClients,
  };
}

export function namesNobody({ origins, audiences, clients }: OwnParties): boolean {
  return origins.length + audiences.length + clients.length === 0;
}

/** By the marks of Clerk, Auth0 and Microsoft Entra, or because the client is its own subject (RFC 9068). */
export function isMachineToken(token: SignedToken): boolean {
  const { protectedHeader, payload } = token;
  const { sub = '', gty, idtyp } = payload;
  return (
    protectedHeader.cat === CLERK_MACHINE_CATEGORY ||
    sub.startsWith('mch_') ||
    gty === 'client-credentials' ||
    sub.endsWith('@clients') ||
    idtyp === 'app' ||
    sub === (clientIdOf(token) ?? payload.azp)
  );
}

/**
 * Whether a token was made out to this application. The audience, where one is set, is checked with the signature.
 * `unknown` is for another issuer's token that names a client which nothing here could be compared with.
 */
export function whoseToken(token: SignedToken, own: OwnParties): 'ours' | 'foreign' | 'unknown' {
  if (namesNobody(own)) return 'ours';
  const { payload } = token;
  const { azp } = payload;
  const isOwn = (party: unknown): boolean =>
    [own.origins, own.audiences, own.clients].some((list) => list.some((entry) => entry === party));
  if (azp && own.origins.length > 0 && !isOwn(azp)) return 'foreign';

  // Clerk puts the page's origin in `azp`. Other issuers put a client id there, which may be a URL too.
  const isFromPage = typeof azp === 'string' && ORIGIN.test(azp) && (isClerks(token) || isOwn(azp));
  const client = clientIdOf(token) ?? (isFromPage || !azp ? undefined : azp);
  const isSession = isFromPage || (isClerks(token) && isClerkSession(payload));
  const madeOutTo = client === undefined && isSession ? [] : [client ?? payload.aud ?? []].flat();
  if (madeOutTo.length === 0 || madeOutTo.some(isOwn)) return 'ours';
  // Clerk's own tokens name no client, so there one that is not listed is somebody else's.
  if (isClerks(token) || own.clients.length > 0) return 'foreign';
  return own.audiences.length > 0 ? 'ours' : 'unknown';
}

function clientIdOf(token: SignedToken): unknown {
  const { client_id, cid, appid, sid, azp } = token.payload;
  // `cid` is Okta's name for it, and `appid` Entra's.
  if (!isClerks(token)) return client_id ?? cid ?? appid;
  // In a token that Clerk gave to the application itself, any of these is a custom claim.
  const isOAuth = /at\+jwt$/i.test(token.protectedHeader.typ ?? '');
  return isOAuth || (sid == null && azp == null) ? client_id : undefined;
}

/** Clerk names its signing key after the instance. */
function isClerks({ protectedHeader: { kid, cat } }: SignedToken): boolean {
  return kid?.startsWith('ins_') === true || (typeof cat === 'string' && cat.startsWith('cl_'));
}

/** A native app's session token has no `azp`, and may have been given an `aud` for some other service. */
function isClerkSession(payload: JWTPayload): boolean {
  return payload.sid != null && !ID_TOKEN_CLAIMS.some((claim) => claim in payload);
}
