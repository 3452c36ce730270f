import { json, key, nullable, text, word } from '../../database/columns.js';
import { defineTable, type RowOf } from '../../database/table.js';

export type ActorType = 'ANONYMOUS' | 'USER' | 'PORTAL_TOKEN' | 'SERVICE_KEY' | 'ADMIN';

export type AuditOutcome = 'SUCCEEDED' | 'REJECTED' | 'DENIED' | 'FAILED';

export interface Resource {
  type: string;
  id: string;
}

/** Every process appends here. An entry's ULID is also its time, which spares the hot writers an index. */
export const auditEntries = defineTable(
  'audit_entries',
  {
    id: word(),
    action: key(),
    outcome: word<AuditOutcome>(),
    errorCodes: json<string[]>(),
    actorType: word<ActorType>(),
    actorId: nullable(key()),
    actorCustomerKey: nullable(key()),
    impersonatorId: nullable(key()),
    resources: json<Resource[]>(),
    requestId: key(),
    address: nullable(key()),
    userAgent: nullable(text()),
  },
  { primary: ['id'], indexes: [['action', 'id'], ['actorId', 'id'], ['requestId']] },
);

export type AuditEntryRow = RowOf<typeof auditEntries>;

/** Finds the entries that name a resource. */
export const auditResources = defineTable(
  'audit_resources',
  { resourceId: key(), entryId: word() },
  { primary: ['resourceId', 'entryId'], indexes: [['entryId']] },
);
