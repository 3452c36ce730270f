export const SCOPES = [
  'identity:read',
  'identity:write',
  'catalog:read',
  'catalog:write',
  'billing:read',
  'billing:write',
  'usage:ingest',
  'entitlements:check',
  'operations',
] as const;

export type Scope = (typeof SCOPES)[number];

/** A write scope brings its read scope, so that whoever may run a mutation can read its payload. */
export function withImpliedScopes(granted: readonly Scope[]): Scope[] {
  const implied = granted.map((scope) => scope.replace(/:write$/, ':read'));
  return SCOPES.filter((scope) => granted.includes(scope) || implied.includes(scope));
}

export interface UserCaller {
  kind: 'user';
  userId: string;
  sessionId: string | null;
  /** Who is acting as this user, from the token's `act` claim. */
  impersonatorId: string | null;
  activeOrganizationId: string | null;
  /** Every organization that the user belongs to, those in `adminOf` included. */
  memberOf: readonly string[];
  adminOf: readonly string[];
}

/** The holder of a portal token. */
export interface CustomerCaller {
  kind: 'customer';
  customerKey: string;
  credentialId: string;
  /** The only meters that it may read, or null for all. */
  meterSlugs: readonly string[] | null;
}

export interface BackendCaller {
  kind: 'backend';
  credentialId: string;
  scopes: readonly Scope[];
}

/** Plain data, so that it can travel between processes. `system` is Tollgraph calling itself. */
export type Caller = { kind: 'anonymous' } | UserCaller | CustomerCaller | BackendCaller | { kind: 'system' };

/** Where a request came from. */
export interface RequestOrigin {
  requestId: string;
  address: string | null;
  userAgent: string | null;
}

export const ANONYMOUS: Caller = { kind: 'anonymous' };
export const SYSTEM: Caller = { kind: 'system' };
export const ADMIN: BackendCaller = { kind: 'backend', credentialId: 'admin', scopes: SCOPES };

export function hasScope(caller: Caller, scope: Scope): boolean {
  return caller.kind === 'system' || (caller.kind === 'backend' && caller.scopes.includes(scope));
}

export type Standing = 'admin' | 'member';

/** The caller's place in a user, organization or customer. Everyone is the admin of their own key. */
export function standingWith(caller: Caller, key: string): Standing | null {
  if (caller.kind === 'customer') return caller.customerKey === key ? 'admin' : null;
  if (caller.kind !== 'user') return null;
  if (caller.userId === key || caller.adminOf.includes(key)) return 'admin';
  return caller.memberOf.includes(key) ? 'member' : null;
}

/** Whether the caller has at least `standing` with the owner of `key`, or is a backend with `scope`. */
export function mayActOn(caller: Caller, key: string, standing: Standing, scope: Scope): boolean {
  if (hasScope(caller, scope)) return true;
  const actual = standingWith(caller, key);
  return actual === 'admin' || actual === standing;
}

/** The keys of all that the caller belongs to. */
export function ownKeys(caller: Caller): string[] {
  if (caller.kind === 'user') return [caller.userId, ...caller.memberOf];
  return caller.kind === 'customer' ? [caller.customerKey] : [];
}

/** The customer that the caller means when they name none. */
export function defaultCustomerKey(caller: Caller): string | null {
  if (caller.kind === 'user') return caller.activeOrganizationId ?? caller.userId;
  return caller.kind === 'customer' ? caller.customerKey : null;
}
