import { isDeepStrictEqual } from 'node:util';
import { encodeTime } from 'ulid';
import { groupBy, unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { asStored } from '../../../../platform/json.js';
import { sum } from '../../../../platform/money/decimal.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { CatalogPack } from '../../../../platform/pricing/packs.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../platform/text.js';
import { addDuration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { PurchasedItem } from '../../../../providers/facts/purchases.js';
import type { PurchaseRow } from '../../records/purchases/tables.js';
import { endOfGrant } from '../engine/timeline.js';
import { announceGrant } from '../grants/save.js';
import { recompute } from '../save.js';
import { lockOwned } from '../sources/save.js';
import { type GrantRow, grants } from '../tables.js';
import { packBought } from './bought.js';
import { type GrantedPack, packPurchases } from './tables.js';
import { followPackTimes } from './times.js';

/** What was paid for is burnt last, after the allowance that would be lost at the next reset. */
const PRIORITY = 255;

/**
 * Brings a purchase's grants in line with it: one for each pack that it bought, at whichever customer they were.
 * Gives its other items.
 */
export async function followPacks(
  runtime: Runtime,
  tx: Transaction,
  purchase: PurchaseRow,
  catalog: Catalog | null,
): Promise<PurchasedItem[]> {
  const { id, customerKey, status, details } = purchase;
  const before = (await lockOwned(tx, packPurchases, id, customerKey)) ?? { id, customerKey, packs: [] };
  const byPack = groupBy(
    details.items,
    ({ planRefs }) => catalog && packBought(catalog, purchase, planRefs, before.packs),
  );

  const packs: GrantedPack[] = [];
  for (const [pack, items] of status === 'UNPAID' ? [] : byPack) {
    const count = sum(items.map(({ quantity }) => quantity ?? '1'));
    if (!pack || count.lte(0)) continue;
    const grantId =
      before.packs.find(({ packId }) => packId === pack.id)?.grantId ?? grantIdOf(purchase, pack);
    packs.push({ packId: pack.id, planRefs: unique(items.flatMap(({ planRefs }) => planRefs)), grantId });
    const held = await tx.findOne(grants, { id: grantId });
    const amount = count.times(pack.amount).toFixed();
    const grant = grantOf(purchase, pack, { id: grantId, amount }, held, runtime.clock.now());
    await replaceGrant(runtime, tx, purchase, held, grant);
  }
  for (const { grantId } of before.packs)
    if (!packs.some((each) => each.grantId === grantId))
      await replaceGrant(runtime, tx, purchase, await tx.findOne(grants, { id: grantId }), null);

  const after = { id, customerKey, packs };
  if (packs.length === 0 && before.packs.length > 0) await tx.delete(packPurchases, { id });
  else if (packs.length > 0 && !isDeepStrictEqual(before, after)) tx.save(packPurchases, after);
  return byPack.get(null) ?? [];
}

/** A ULID of the payment's time, so that it is listed among other grants in order. */
function grantIdOf({ id, createdAt, details }: PurchaseRow, pack: CatalogPack): string {
  return (
    encodeTime(Math.max(0, details.paidAt ?? createdAt)) +
    sha256(`${id} ${pack.key} ${pack.version}`).slice(0, 16).toUpperCase()
  );
}

function grantOf(
  { id: purchaseId, customerKey, status, details }: PurchaseRow,
  pack: CatalogPack,
  { id, amount }: { id: string; amount: string },
  held: GrantRow | null,
  now: Instant,
): GrantRow {
  // What a provider reports has happened, even if it gives no date or its clock is ahead of ours.
  const dated = (stated: Instant | null, known: Instant | null | undefined): Instant =>
    stated !== null && stated <= now ? stated : (known ?? now);
  const effectiveAt = dated(details.paidAt, held?.terms.effectiveAt);
  const undoneAt = status === 'PAID' ? null : dated(details.refundedAt, held?.terms.voidedAt);
  const byHand = held?.terms.bought?.isVoidedByHand ? held.terms : null;
  const voidedAt = byHand ? byHand.voidedAt : undoneAt === null ? null : Math.max(effectiveAt, undoneAt);
  const terms = asStored({
    id,
    amount,
    priority: PRIORITY,
    effectiveAt,
    expiresAt: pack.expiresAfter === null ? null : addDuration(effectiveAt, pack.expiresAfter),
    voidedAt,
    minRollover: '0',
    maxRollover: amount,
    recurrence: null,
    createdAt: effectiveAt,
    voidTurn: voidedAt === held?.terms.voidedAt ? held.terms.voidTurn : undefined,
    bought: byHand?.bought ?? { packKey: pack.key, purchaseId },
  });
  const { featureKey } = pack;
  return {
    id,
    customerKey,
    featureKey,
    idempotencyKey: null,
    endsAt: endOfGrant(terms),
    terms,
    metadata: null,
  };
}

async function replaceGrant(
  runtime: Runtime,
  tx: Transaction,
  { provider }: PurchaseRow,
  before: GrantRow | null,
  after: GrantRow | null,
): Promise<void> {
  if (isDeepStrictEqual(before, after)) return;
  const stays = before !== null && before.customerKey === after?.customerKey;
  if (after) tx.save(grants, after);
  else if (before) await tx.delete(grants, { id: before.id });

  const wasOpen = before?.terms.voidedAt === null;
  if (before && wasOpen && (!stays || after.terms.voidedAt !== null))
    announceGrant(runtime, tx, 'grant.voided', before, provider);
  if (after?.terms.voidedAt === null && !(stays && wasOpen))
    announceGrant(runtime, tx, 'grant.created', after, provider);

  const changedAt = Math.min(before?.terms.effectiveAt ?? Infinity, after?.terms.effectiveAt ?? Infinity);
  for (const row of stays ? [after] : [before, after]) {
    if (!row) continue;
    await recompute(runtime, tx, row, changedAt, provider);
    await followPackTimes(runtime, tx, row);
  }
}
