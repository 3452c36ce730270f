import { type Caller, hasScope } from '../../../platform/access/caller.js';
import { maySeeCustomer } from '../customers/access.js';

/** A key with only `entitlements:check` gets the answer, but not the sources, grants or history behind it. */
export function mayCheck(caller: Caller, customerKey: string): boolean {
  return hasScope(caller, 'entitlements:check') || maySeeCustomer(caller, customerKey);
}

/** A portal token that is limited to some of the catalog's meters sees none that a provider keeps. */
export function maySeeProviderMeters(caller: Caller): boolean {
  return caller.kind !== 'customer' || caller.meterSlugs === null;
}
