// What a token says of itself, unverified. It only tells the client when to ask the server.

interface Claims {
  exp?: unknown;
  sub?: unknown;
  org_id?: unknown;
  o?: { id?: unknown };
}

/** Null for a token that is not a JWT, such as a portal token. */
function claimsOf(authorization: string | null | undefined): Claims | null {
  try {
    const payload = authorization?.split('.')[1] ?? '';
    return JSON.parse(atob(payload.replace(/-/g, '+').replace(/_/g, '/'))) as Claims | null;
  } catch {
    return null;
  }
}

export function expiryOf(authorization: string | undefined): number | null {
  const exp = claimsOf(authorization)?.exp;
  return typeof exp === 'number' ? exp * 1000 : null;
}

/** The user and their active organization. Null where only the server can tell. */
export function callerOf(
  authorization: string | null | undefined,
): [user: unknown, organization: unknown] | null {
  const claims = claimsOf(authorization);
  return claims && [claims.sub, claims.o?.id ?? claims.org_id ?? null];
}

/** Whether both are of the same user in the same organization. Null where only the server can tell. */
export function isSameCaller(before: string | undefined, after: string | undefined): boolean | null {
  if (before === after) return true;
  if (before === undefined || after === undefined) return false;
  const [one, other] = [callerOf(before), callerOf(after)];
  return one === null && other === null ? null : JSON.stringify(one) === JSON.stringify(other);
}
