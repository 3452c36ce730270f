import { z } from 'zod';
import { authenticator } from '../../gateway/auth/authenticator.js';
import type { Routes } from '../../gateway/http/app.js';
import { backend, enforce } from '../../platform/access/rules.js';
import { badInput } from '../../platform/errors.js';
import { isCustomerKey } from '../../platform/text.js';
import type { LocalIssuer } from './issuer.js';

export const TOKEN_LIFETIME_SECONDS = 7 * 24 * 3600;

const id = z.string().refine(isCustomerKey, 'Invalid input: expected an id');

const wishSchema = z
  .strictObject({
    userId: id,
    organizationId: id.nullish(),
    role: z.string().min(1).nullish(),
    lifetimeSeconds: z.int().default(TOKEN_LIFETIME_SECONDS),
    claims: z.record(z.string(), z.unknown()).optional(),
  })
  .refine(
    ({ role, organizationId }) => role == null || organizationId != null,
    'A role needs an organizationId',
  );

/** A session token as Clerk makes them. */
export async function mintToken(issuer: LocalIssuer | null, wish: unknown): Promise<string> {
  if (!issuer) throw badInput('TOLLGRAPH_JWT_ISSUER is set, so only that issuer can make tokens.');
  const { data, error } = wishSchema.safeParse(wish);
  if (!data) throw badInput(z.prettifyError(error));
  const { userId, organizationId, role, claims, lifetimeSeconds } = data;
  const organization = organizationId && {
    o: { id: organizationId, rol: (role ?? 'member').replace(/^org:/, '') },
  };
  return issuer.sign({ sub: userId, v: 2, ...organization, ...claims }, lifetimeSeconds);
}

/** Lets an app's own backend sign anyone in. */
export function tokenRoute(issuer: LocalIssuer | null): Routes {
  return (app, runtime) => {
    app.addContentTypeParser(
      'application/json',
      { parseAs: 'string' },
      app.getDefaultJsonParser('error', 'error'),
    );
    app.post('/dev/tokens', async ({ headers, body }) => {
      const caller = await runtime.use(authenticator).callerOf(headers.authorization);
      enforce(backend('operations'), caller, 'Making a token');
      return { token: await mintToken(issuer, body) };
    });
  };
}
