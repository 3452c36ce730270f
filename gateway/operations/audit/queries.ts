import { decodeTime } from 'ulid';
import { valuesOf } from '../../../platform/database/where.js';
import { auditEntries, type AuditEntryRow, auditResources } from '../../../platform/subgraph/audit/tables.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { idsBetween } from '../../../platform/subgraph/expiring-rows.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import type { AuditEntriesArgs, AuditEntry } from './types.js';

export function listAuditEntries(context: Context, args: AuditEntriesArgs): Promise<Connection<AuditEntry>> {
  const { from, to, resourceId } = args;
  return loadPage(context, args, {
    table: auditEntries,
    where: {
      id: idsBetween(from, to),
      action: args.action ?? undefined,
      outcome: args.outcome ?? undefined,
      actorType: args.actorType ?? undefined,
      actorId: args.actorId ?? undefined,
      impersonatorId: args.impersonatorId ?? undefined,
      requestId: args.requestId ?? undefined,
      $and: [
        resourceId == null
          ? undefined
          : { id: { among: valuesOf(auditResources, 'entryId', { resourceId }) } },
      ],
    },
    orderBy: { id: 'DESC' },
    toNode: viewOf,
  });
}

function viewOf({
  actorType,
  actorId,
  actorCustomerKey,
  impersonatorId,
  ...entry
}: AuditEntryRow): AuditEntry {
  return {
    ...entry,
    occurredAt: decodeTime(entry.id),
    actor: { type: actorType, id: actorId, customerKey: actorCustomerKey, impersonatorId },
  };
}
