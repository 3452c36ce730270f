import type { CustomerStateSubscription } from './operations.generated.js';

export type Customer = NonNullable<CustomerStateSubscription['billingState']>;
export type Entitlement = NonNullable<Customer['entitlements']>[number];

export function featureNameOf({ feature, featureKey }: Entitlement): string {
  return feature?.name ?? featureKey;
}

export function meteredOf({ entitlements }: Customer): Entitlement[] {
  return (entitlements ?? []).filter(({ type }) => type === 'METERED');
}
