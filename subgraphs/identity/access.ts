import { type Caller, hasScope, type Standing, standingWith } from '../../platform/access/caller.js';

export function isBackend(caller: Caller): boolean {
  return hasScope(caller, 'identity:read');
}

/** A portal token stands for a customer, so it opens neither the user nor the organization with its key. */
export function maySee(
  caller: Caller,
  userOrOrganizationId: string | null | undefined,
  standing: Standing,
): boolean {
  if (isBackend(caller)) return true;
  if (caller.kind !== 'user' || userOrOrganizationId == null) return false;
  const actual = standingWith(caller, userOrOrganizationId);
  return actual === 'admin' || actual === standing;
}

export function withoutPrivateMetadata<View extends { privateMetadata?: unknown }>(
  caller: Caller,
  view: View,
): View {
  return isBackend(caller) ? view : { ...view, privateMetadata: null };
}
