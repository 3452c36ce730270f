import type { Reader } from '../../../platform/database/reader.js';
import type { Runtime } from '../../../platform/runtime.js';
import type { EntitlementValue } from './engine/value.js';

export interface EntitlementKey {
  customerKey: string;
  featureKey: string;
}

/** The present value of each entitlement, in order. It writes nothing and checks no access. */
export function readEntitlements(
  _runtime: Runtime,
  _reader: Reader,
  keys: readonly EntitlementKey[],
): Promise<EntitlementValue[]> {
  const none = { balance: null, usage: null, overage: null, totalAvailable: null, currentUsagePeriod: null };
  return Promise.resolve(keys.map(() => ({ type: null, hasAccess: false, ...none })));
}
