import type { StoredSecret } from '../../../platform/access/secrets.js';
import { instant, nullable, word } from '../../../platform/database/columns.js';
import type { Where } from '../../../platform/database/where.js';
import { newId } from '../../../platform/ids.js';
import type { EventRefs } from '../../../platform/runtime/events/tables.js';
import type { Instant } from '../../../platform/time/instant.js';

/** What service keys, portal tokens and API keys have in common. Their instants are in real time. */
export interface CredentialRow {
  id: string;
  secretHash: string;
  hint: string;
  createdAt: Instant;
  expiresAt: Instant | null;
  revokedAt: Instant | null;
  lastUsedAt: Instant | null;
}

export const credentialColumns = {
  id: word(),
  secretHash: word(),
  hint: word(),
  createdAt: instant(),
  expiresAt: nullable(instant()),
  revokedAt: nullable(instant()),
  lastUsedAt: nullable(instant()),
};

export type CredentialStatus = 'ACTIVE' | 'EXPIRED' | 'REVOKED';

export function newCredential(stored: StoredSecret, expiresAt: Instant | null): CredentialRow {
  return { id: newId(), ...stored, createdAt: Date.now(), expiresAt, revokedAt: null, lastUsedAt: null };
}

export function statusOf({ revokedAt, expiresAt }: CredentialRow): CredentialStatus {
  if (revokedAt !== null) return 'REVOKED';
  return expiresAt !== null && expiresAt <= Date.now() ? 'EXPIRED' : 'ACTIVE';
}

export function withStatus<Row extends CredentialRow>(row: Row): Row & { status: CredentialStatus } {
  return { ...row, status: statusOf(row) };
}

export function havingStatus(status: CredentialStatus | null | undefined): Where<CredentialRow> {
  if (status == null) return {};
  if (status === 'REVOKED') return { revokedAt: { not: null } };
  return status === 'EXPIRED'
    ? { revokedAt: null, expiresAt: { lte: Date.now() } }
    : { revokedAt: null, $or: [{ expiresAt: null }, { expiresAt: { gt: Date.now() } }] };
}

/** By these, gateways recheck the credential's open sockets and drop it from their caches. */
export function revocationRefs({ id, secretHash }: CredentialRow): EventRefs {
  return { credentialId: id, secretHash };
}
