import { type Caller, hasScope } from '../../../../platform/access/caller.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { type Rejection, rejection } from '../../../../platform/errors.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import { type CatalogCoupon, isOpenAt } from '../../../../platform/pricing/coupons.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { spendTries } from '../../../../platform/subgraph/coupon-tries.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { couponLocks } from '../../customers/locks.js';
import type { Contract, CouponTerms } from '../engine/contract.js';
import { coversContract } from '../engine/coupons.js';
import { couponRedemptions, type Redemption } from './tables.js';

interface Asking {
  runtime: Runtime;
  caller: Caller;
  reader: Reader;
  catalog: Catalog;
  now: Instant;
}

/** A refusal says nothing of other codes, or of the plans that this one is for. */
function refusal(code: string, message: string): Rejection {
  return rejection(code, ['input', 'couponCode'], message);
}

/** The coupon with this code, if the contract's customer can redeem it for that plan now. */
export async function redeemable(
  { runtime, caller, reader, catalog, now }: Asking,
  code: string,
  contract: Contract,
): Promise<CatalogCoupon> {
  const { customerKey } = contract;
  const coupon = catalog.coupon(code);
  if (!hasScope(caller, 'billing:write')) spendTries(runtime, `customer ${customerKey}`, [coupon]);
  if (coupon?.archivedAt !== null) throw refusal('NOT_FOUND', 'There is no coupon with this code.');
  if (!isOpenAt(coupon, now)) throw refusal('INVALID', 'This coupon has expired.');
  requireCovered(coupon, contract);
  if (await reader.findOne(couponRedemptions, { customerKey, couponId: coupon.id }))
    throw refusal('CONFLICT', 'This customer has already redeemed this coupon.');
  await requireRoom(reader, coupon);
  return coupon;
}

export function requireCovered(coupon: Pick<CouponTerms, 'currency' | 'planKeys'>, contract: Contract): void {
  if ((coupon.currency ?? contract.currency) !== contract.currency)
    throw refusal('INVALID', `This coupon can't be used for a plan in ${contract.currency}.`);
  if (!coversContract(coupon, contract)) throw refusal('INVALID', "This coupon can't be used for this plan.");
}

/** Counts again under the coupon's lock, since other customers may have redeemed it meanwhile. */
export async function redeem(
  tx: Transaction,
  coupon: CatalogCoupon,
  redemption: Omit<Redemption, 'couponId'>,
): Promise<void> {
  if (coupon.maxRedemptions !== null) await tx.lock(couponLocks.of(coupon.id));
  await requireRoom(tx, coupon);
  tx.save(couponRedemptions, { ...redemption, couponId: coupon.id });
}

async function requireRoom(reader: Reader, { id, maxRedemptions }: CatalogCoupon): Promise<void> {
  if (maxRedemptions === null) return;
  if ((await reader.count(couponRedemptions, { couponId: id })) >= maxRedemptions)
    throw refusal('LIMIT_EXCEEDED', 'This coupon has been redeemed as often as it can be.');
}
