import { duration, setting } from '../../../platform/config/settings.js';
import { auditEntries, auditResources } from '../../../platform/subgraph/audit/tables.js';
import { expiringRows } from '../../../platform/subgraph/expiring-rows.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { createAudit } from '../migrations/530-audit.js';
import { auditErasure } from './erasure.js';
import { AuditResolver } from './resolvers.js';

const retention = setting('TOLLGRAPH_AUDIT_RETENTION', duration.prefault('P90D'));

export const auditModule: Module = {
  parts: [expiringRows(auditEntries, retention, (tx, entryId) => tx.delete(auditResources, { entryId }))],
  tables: [auditEntries, auditResources],
  migrations: [createAudit],
  followers: [auditErasure],
  resolvers: [AuditResolver],
};
