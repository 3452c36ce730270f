import { newSecret, storedFormOf } from '../../../platform/access/secrets.js';
import { unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { reviewCustomerKeys } from '../../../platform/subgraph/customer-keys.js';
import { averageLength, DAY } from '../../../platform/time/duration.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { havingStatus, newCredential, revocationRefs } from '../credentials/lifecycle.js';
import { expiryOfCaller } from '../service-keys/queries.js';
import { type PortalTokenRow, portalTokens } from './tables.js';
import { DEFAULT_LIFETIME, LONGEST_LIFETIME, type PortalTokenCreateArgs } from './types.js';

const MAX_METERS = 100;
/** For this long, a late request hears that its token has expired rather than that it is unknown. */
const KEPT_AFTER_EXPIRY = DAY;

/** Backends mint a token for each visit, so the old ones must go. */
export const portalTokenRemoval: Timer = {
  kind: 'portal-token-removal',
  onRealTime: true,
  async run({ database }, id) {
    await database.write((tx) => tx.delete(portalTokens, { id }));
  },
};

export async function createPortalToken(
  context: Context,
  { customerKey, meterSlugs, expiresIn }: PortalTokenCreateArgs,
): Promise<{ row: PortalTokenRow; token: string }> {
  const { runtime } = context;
  const lifetime = averageLength(expiresIn ?? DEFAULT_LIFETIME);
  const review = new InputReview();
  await reviewCustomerKeys(runtime, review, 'customerKey', [customerKey]);
  review.names('meterSlugs', meterSlugs, MAX_METERS);
  review.check(
    lifetime > 0 && lifetime <= averageLength(LONGEST_LIFETIME),
    'expiresIn',
    `A portal token lives for more than no time, and at most ${LONGEST_LIFETIME}.`,
  );
  review.conclude();

  const token = newSecret('portalToken');
  const expiresAt = Math.min(Date.now() + lifetime, (await expiryOfCaller(context)) ?? Infinity);
  const row = {
    ...newCredential(storedFormOf(token), expiresAt),
    customerKey,
    meterSlugs: meterSlugs ? unique(meterSlugs) : null,
  };
  await runtime.database.write(async (tx) => {
    await tx.insert(portalTokens, [row]);
    await setTimer(runtime, tx, portalTokenRemoval, row.id, expiresAt + KEPT_AFTER_EXPIRY);
  });
  return { row, token };
}

export function revokePortalToken(runtime: Runtime, id: string): Promise<PortalTokenRow> {
  return runtime.database.write(async (tx) => {
    const row = await tx.findOne(portalTokens, { id });
    if (!row) throw rejection('NOT_FOUND', ['id'], 'There is no portal token with this id.');
    return revoke(runtime, tx, row);
  });
}

/** Gives how many were active. */
export function revokePortalTokensOf(runtime: Runtime, customerKey: string): Promise<number> {
  return runtime.database.write(async (tx) => {
    const rows = await tx.find(
      portalTokens,
      { customerKey, ...havingStatus('ACTIVE') },
      { orderBy: { id: 'ASC' } },
    );
    for (const row of rows) await revoke(runtime, tx, row);
    return rows.length;
  });
}

async function revoke(runtime: Runtime, tx: Transaction, row: PortalTokenRow): Promise<PortalTokenRow> {
  const revokedAt = row.revokedAt ?? Date.now();
  if (await tx.update(portalTokens, { id: row.id, revokedAt: null }, { revokedAt })) {
    runtime.events.append(tx, {
      topic: 'identity',
      type: 'portal_token.revoked',
      audience: 'internal',
      refs: revocationRefs(row),
    });
  }
  return { ...row, revokedAt };
}
