import { type CatalogCoupon, couponKey } from '../../../../platform/pricing/coupons.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { redeemable, requireCovered } from '../coupons/redeem.js';
import { type Contract, endOf } from '../engine/contract.js';
import { heldCoupon, withCoupon, withoutCoupon } from '../engine/coupons.js';
import type { SubscriptionCouponRedeemInput } from '../inputs.js';
import { findContract } from '../store.js';
import { isSelfService, requireSelfService } from './access.js';
import type { Decision, Scene } from './action.js';
import { effectiveAtOf, requireStage } from './timing.js';

/** It waits until what has been paid for has run out, so that no period of it is spent on what was billed. */
export async function redeemCoupon(
  scene: Scene,
  contract: Contract,
  { couponCode }: SubscriptionCouponRedeemInput,
): Promise<Decision> {
  const { caller, catalog, now } = scene;
  requireSelfService(caller, isSelfService(contract, catalog, now), ['input', 'id']);
  const at = effectiveAtOf(contract, { timing: 'NEXT_BILLING_CYCLE' }, now);
  const redeemed = await newCoupon(scene, contract, couponCode, contract, at);
  return { id: contract.id, at, redeemed, saved: redeemed ? [withCoupon(contract, redeemed, at)] : [] };
}

/** The coupon to redeem for `next` from `at` on. Null if `held` has it then, so that asking twice is harmless. */
export async function newCoupon(
  scene: Scene,
  held: Contract,
  code: string | null | undefined,
  next: Contract,
  at: Instant,
): Promise<CatalogCoupon | null> {
  if (code == null) return null;
  const own = heldCoupon(held, at);
  if (!own || couponKey(own.code) !== couponKey(code)) return redeemable(scene, code, next);
  requireCovered(own, next);
  return null;
}

/** A change that is scheduled does not keep it either. The redemption still counts. */
export async function removeCoupon({ reader, now }: Scene, contract: Contract): Promise<Decision> {
  if (endOf(contract) <= now) requireStage(contract, now, 'RUNNING', ['id']);
  const code = heldCoupon(contract, now)?.code;
  const next = contract.nextId === null ? null : await findContract(reader, contract.nextId);
  const holders = [contract, ...(next ? [next] : [])].filter(
    (each) => code !== undefined && heldCoupon(each, now)?.code === code,
  );
  return { id: contract.id, at: Infinity, saved: holders.map((each) => withoutCoupon(each, now)) };
}
