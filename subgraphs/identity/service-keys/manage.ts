import { hasScope, SCOPES } from '../../../platform/access/caller.js';
import { newSecret, storedFormOf } from '../../../platform/access/secrets.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { formatInstant } from '../../../platform/time/instant.js';
import { newCredential, revocationRefs } from '../credentials/lifecycle.js';
import { expiryOfCaller } from './queries.js';
import { serviceKeys } from './tables.js';
import { scopeName, type ServiceKeyCreateInput } from './types.js';

export async function createServiceKey(
  context: Context,
  input: ServiceKeyCreateInput,
): Promise<{ id: string; secret: string }> {
  const { runtime, caller } = context;
  const scopes = SCOPES.filter((scope) => input.scopes.includes(scopeName(scope)));
  const lacking = scopes.filter((scope) => !hasScope(caller, scope)).map(scopeName);
  const latest = await expiryOfCaller(context);
  const expiresAt = input.expiresAt ?? latest;

  const review = new InputReview(['input']);
  review.name('name', input.name);
  review.check(scopes.length > 0, 'scopes', 'A key needs at least one scope.');
  review.check(
    lacking.length === 0,
    'scopes',
    `A key can't give scopes that it lacks: ${lacking.join(', ')}.`,
    'FORBIDDEN',
  );
  review.check(
    expiresAt === null || expiresAt > Date.now(),
    'expiresAt',
    'The expiry must be in the future.',
  );
  if (latest !== null && expiresAt !== null) {
    const message = `A key can't make one that outlives it, and this one ends at ${formatInstant(latest)}.`;
    review.check(expiresAt <= latest, 'expiresAt', message, 'FORBIDDEN');
  }
  review.conclude();

  const secret = newSecret('serviceKey');
  const creatorId = caller.kind === 'backend' ? caller.credentialId : caller.kind;
  const row = { ...newCredential(storedFormOf(secret), expiresAt), name: input.name, scopes, creatorId };
  await runtime.database.write((tx) => tx.insert(serviceKeys, [row]));
  return { id: row.id, secret };
}

export function revokeServiceKey({ runtime, caller }: Context, id: string): Promise<void> {
  return runtime.database.write(async (tx) => {
    const row = await tx.findOne(serviceKeys, { id });
    if (!row) throw rejection('NOT_FOUND', ['id'], 'There is no service key with this id.');
    if (!row.scopes.every((scope) => hasScope(caller, scope)))
      throw rejection('FORBIDDEN', ['id'], "A key can't revoke one that has scopes which it lacks.");
    if (await tx.update(serviceKeys, { id, revokedAt: null }, { revokedAt: Date.now() })) {
      runtime.events.append(tx, {
        topic: 'identity',
        type: 'service_key.revoked',
        audience: 'internal',
        refs: revocationRefs(row),
      });
    }
  });
}
