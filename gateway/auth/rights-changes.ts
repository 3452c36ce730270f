import { type Caller, ownKeys } from '../../platform/access/caller.js';
import type { LoggedEvent } from '../../platform/runtime/events/tables.js';

/** The user, organization or credential whose rights an event may have changed. */
export function rightsChangedBy({ topic, type, refs }: LoggedEvent): string | undefined {
  if (topic !== 'identity') return undefined;
  return refs.credentialId ?? (type === 'organization.deleted' ? refs.organizationId : refs.userId);
}

/** The values of `rightsChangedBy` that concern this caller. */
export function rightsDependOn(caller: Caller): string[] {
  return 'credentialId' in caller ? [caller.credentialId] : ownKeys(caller);
}
