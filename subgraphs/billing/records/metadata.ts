import { type Caller, hasScope } from '../../../platform/access/caller.js';
import type { JsonObject } from '../../../platform/json.js';
import type { WithMetadata } from '../../../providers/facts/billing.js';

/** Merchants keep notes about their customers in a provider's metadata, so only backends read it. */
export function metadataFor(caller: Caller, mirrored: WithMetadata | undefined): JsonObject | null {
  return hasScope(caller, 'billing:read') ? (mirrored?.metadata ?? null) : null;
}
