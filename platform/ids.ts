import { monotonicFactory } from 'ulid';

export const PROVIDER_NAMES = ['CLERK', 'POLAR', 'SPAIRE', 'AIRWALLEX', 'STRIPE'] as const;
export type ProviderName = (typeof PROVIDER_NAMES)[number];

/** Who an object comes from: a provider, or Tollgraph itself. */
export type Origin = ProviderName | 'NATIVE';

/** The id of a mirrored object, such as `clerk:csub_1`. */
export function mirroredId(provider: ProviderName, externalId: string): string {
  return `${provider.toLowerCase()}:${externalId}`;
}

export function externalIdOf(id: string): string {
  return id.slice(id.indexOf(':') + 1);
}

const nextUlid = monotonicFactory();

/** The id of a native object. Ids from one process sort in order of creation. */
export function newId(): string {
  return nextUlid();
}
