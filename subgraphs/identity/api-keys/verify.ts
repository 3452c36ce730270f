import { lastUseRecorder } from '../../../platform/access/last-use.js';
import { hasValidChecksum, kindOfSecret } from '../../../platform/access/secrets.js';
import { verificationKey } from '../../../platform/access/verification-key.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { sha256 } from '../../../platform/text.js';
import { customerOf } from '../consumers/access.js';
import { bucketOf, loadConsumerRow } from '../consumers/queries.js';
import { withStatus } from '../credentials/lifecycle.js';
import { loadOrganizationRow } from '../organizations/queries.js';
import { loadUserRow } from '../users/queries.js';
import { apiKeys } from './tables.js';
import type { ApiKeyVerification, InvalidReason, VerificationArgs } from './verification-types.js';

const loadByHash = rowLoader(apiKeys, 'secretHash');

function useRecorder({ logger, database }: Runtime): (id: string) => void {
  return lastUseRecorder(logger, (id) =>
    database.write((tx) => tx.update(apiKeys, { id }, { lastUsedAt: Date.now() })),
  );
}

/** Nothing is cached, so a revocation counts from its commit. */
export async function verifyApiKey(
  context: Context,
  { key, featureKey, bucket }: VerificationArgs,
): Promise<ApiKeyVerification> {
  const isMistyped = kindOfSecret(key) !== null && !hasValidChecksum(key);
  const row = isMistyped ? null : await loadByHash(context, sha256(key));
  const consumer = row && (await loadConsumerRow(context, row.consumerId));
  if (!consumer || (bucket != null && (await bucketOf(context, consumer))?.name !== bucket))
    return invalid('UNKNOWN');

  const apiKey = withStatus(row);
  const { customerKey } = consumer;
  const reason = apiKey.status === 'ACTIVE' ? await barOn(context, customerKey) : apiKey.status;
  if (reason) return invalid(reason);
  context.runtime.use(useRecorder)(apiKey.id);
  return {
    question: verificationKey(
      customerKey !== null && featureKey != null ? { customerKey, featureKey } : null,
    ),
    valid: true,
    apiKey,
    consumer,
    customer: customerOf(context.caller, customerKey),
  };
}

/** Read from the mirror each time, so that it holds whichever came first, and ends with the ban. */
async function barOn(context: Context, customerKey: string | null): Promise<InvalidReason | null> {
  if (customerKey === null) return null;
  const [user, organization] = await Promise.all([
    loadUserRow(context, customerKey),
    loadOrganizationRow(context, customerKey),
  ]);
  if (user?.deleted || organization?.deleted) return 'OWNER_DELETED';
  return user?.isBanned ? 'OWNER_BANNED' : null;
}

function invalid(reason: InvalidReason): ApiKeyVerification {
  return { question: verificationKey(null), valid: false, reason };
}
