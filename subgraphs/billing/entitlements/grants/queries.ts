import { hasScope } from '../../../../platform/access/caller.js';
import type { Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { maySeeCustomer } from '../../customers/access.js';
import { nextRecurrence } from '../engine/schedule.js';
import type { GrantTerms } from '../engine/timeline.js';
import { seesDetails, seesQuantitiesOf } from '../queries.js';
import { type GrantRow, grants } from '../tables.js';
import type { Entitlement } from '../types.js';
import type { Grant, GrantStatus } from './types.js';

const loadRow = rowLoader(grants, 'id');

export async function loadGrant(context: Context, id: string | null | undefined): Promise<Grant | null> {
  const row = id == null ? null : await loadRow(context, id);
  if (!row || !maySeeCustomer(context.caller, row.customerKey)) return null;
  return (await seesQuantitiesOf(context, row.featureKey)) ? grantView(context, row) : null;
}

export function listGrants(
  context: Context,
  entitlement: Entitlement,
  args: PageArgs,
): Promise<Connection<Grant>> | null {
  if (!seesDetails(context, entitlement)) return null;
  const { customerKey, featureKey } = entitlement;
  return loadPage(context, args, {
    table: grants,
    where: { customerKey, featureKey },
    orderBy: { id: 'DESC' },
    toNode: (row) => grantView(context, row),
  });
}

function grantView(
  { caller, runtime }: Context,
  { customerKey, featureKey, terms, metadata }: GrantRow,
): Grant {
  const now = runtime.clock.now();
  return {
    ...terms,
    customerKey,
    featureKey,
    status: statusOf(terms, now),
    nextRecurrenceAt: nextRecurrence(terms, now),
    metadata: hasScope(caller, 'billing:read') ? metadata : null,
  };
}

function statusOf({ voidedAt, expiresAt, effectiveAt }: GrantTerms, now: Instant): GrantStatus {
  if (voidedAt !== null) return 'VOIDED';
  if (expiresAt !== null && expiresAt <= now) return 'EXPIRED';
  return effectiveAt > now ? 'SCHEDULED' : 'ACTIVE';
}
