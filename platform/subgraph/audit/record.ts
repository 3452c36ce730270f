import { ADMIN, type Caller } from '../../access/caller.js';
import { RECOGNIZABLE_SECRET } from '../../access/secrets.js';
import { unique } from '../../collections.js';
import { Batcher } from '../../database/batcher.js';
import { isTransient } from '../../database/errors.js';
import { Rejection, RequestError } from '../../errors.js';
import { newId } from '../../ids.js';
import type { Runtime } from '../../runtime/runtime.js';
import { MAX_KEY_LENGTH } from '../../text.js';
import type { Context } from '../context.js';
import { auditEntries, type AuditEntryRow, auditResources, type Resource } from './tables.js';

export interface Action {
  name: string;
  resources: readonly Resource[];
  /** Empty for a success. Never messages, which can quote what the caller sent. */
  errorCodes: readonly string[];
}

type Actor = Pick<AuditEntryRow, 'actorType' | 'actorId' | 'actorCustomerKey' | 'impersonatorId'>;

const MAX_USER_AGENT_LENGTH = 512;

/** Entries that come together share a statement and a commit. */
function auditWriter({ database }: Runtime): Batcher<AuditEntryRow, AuditEntryRow> {
  return new Batcher(
    (entries) =>
      database.write(async (tx) => {
        await tx.insert(auditEntries, entries);
        for (const { id: entryId, resources } of entries)
          for (const { id: resourceId } of resources) tx.save(auditResources, { resourceId, entryId });
        return entries;
      }),
    { batchSize: 500, waiting: 10_000 },
  );
}

/** Resolves once the entry is durable. It never throws: the action is done, and its caller must hear so. */
export async function recordAction(
  { runtime, caller, origin }: Pick<Context, 'runtime' | 'caller' | 'origin'>,
  { name, resources, errorCodes }: Action,
): Promise<void> {
  if (caller.kind === 'system') return;
  const entry: AuditEntryRow = {
    id: newId(),
    action: name,
    outcome: outcomeOf(errorCodes),
    errorCodes: unique(errorCodes),
    ...actorOf(caller),
    resources: resources.map(({ type, id }) => ({ type, id: harmless(id) })),
    requestId: harmless(origin.requestId),
    address: origin.address && harmless(origin.address),
    userAgent: origin.userAgent && harmless(origin.userAgent, MAX_USER_AGENT_LENGTH),
  };
  try {
    await runtime.use(auditWriter).submit(entry);
  } catch (error) {
    runtime.logger.error({ err: error, entry }, 'An audit entry could not be stored.');
  }
}

/** The codes that the caller is given for this error. */
export function errorCodesOf(error: unknown): string[] {
  if (error instanceof Rejection) return error.problems.map(({ code }) => code);
  if (error instanceof RequestError) return [error.code];
  return [isTransient(error) ? 'UNAVAILABLE' : 'INTERNAL_SERVER_ERROR'];
}

function outcomeOf(codes: readonly string[]): AuditEntryRow['outcome'] {
  if (codes.length === 0) return 'SUCCEEDED';
  if (codes.includes('UNAUTHENTICATED') || codes.includes('FORBIDDEN')) return 'DENIED';
  return codes.includes('UNAVAILABLE') || codes.includes('INTERNAL_SERVER_ERROR') ? 'FAILED' : 'REJECTED';
}

function actorOf(caller: Exclude<Caller, { kind: 'system' }>): Actor {
  const nobody = { actorId: null, actorCustomerKey: null, impersonatorId: null };
  switch (caller.kind) {
    case 'anonymous':
      return { ...nobody, actorType: 'ANONYMOUS' };
    case 'user': {
      const impersonatorId = caller.impersonatorId && harmless(caller.impersonatorId);
      return { ...nobody, actorType: 'USER', actorId: caller.userId, impersonatorId };
    }
    case 'customer':
      return {
        ...nobody,
        actorType: 'PORTAL_TOKEN',
        actorId: caller.credentialId,
        actorCustomerKey: caller.customerKey,
      };
    case 'backend': {
      const actorType = caller.credentialId === ADMIN.credentialId ? 'ADMIN' : 'SERVICE_KEY';
      return { ...nobody, actorType, actorId: caller.credentialId };
    }
  }
}

/** People paste a key where its id belongs. */
function harmless(text: string, length: number = MAX_KEY_LENGTH): string {
  return text
    .slice(0, 4 * length)
    .replace(RECOGNIZABLE_SECRET, '[secret]')
    .slice(0, length);
}
