import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, type JWK, type JWTPayload, SignJWT } from 'jose';
import type { Environment } from '../../platform/config/settings.js';
import type { Stoppable } from '../../platform/runtime/worker.js';

/** Stays the same whatever port the keys are served on, so that tokens outlive a restart. */
const ISSUER = 'http://localhost/tollgraph-dev';

export interface LocalIssuer extends Stoppable {
  /** The settings that make a server trust it. */
  environment: Environment;
  sign(claims: JWTPayload, lifetimeSeconds: number): Promise<string>;
}

export async function generateSigningKey(): Promise<JWK> {
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  return { ...(await exportJWK(privateKey)), kid: randomUUID(), alg: 'RS256' };
}

/** Stands in for Clerk: it signs session tokens and serves their key on loopback. */
export async function startLocalIssuer(key: JWK): Promise<LocalIssuer> {
  const { kty, n, e, kid, alg } = key;
  const server = createServer((_request, response) => {
    response.writeHead(200, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify({ keys: [{ kty, n, e, kid, alg, use: 'sig' }] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    environment: { TOLLGRAPH_JWT_ISSUER: ISSUER, TOLLGRAPH_JWKS_URL: `http://127.0.0.1:${port}/jwks.json` },
    sign: (claims, lifetimeSeconds) =>
      new SignJWT({ iss: ISSUER, ...claims })
        .setProtectedHeader({ alg: 'RS256', kid })
        .setIssuedAt()
        .setExpirationTime(Math.ceil(Date.now() / 1000) + lifetimeSeconds)
        .sign(key),
    stop: () => void server.close(),
  };
}
