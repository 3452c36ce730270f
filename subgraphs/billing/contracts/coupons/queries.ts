import { money } from '../../../../platform/money/money.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { catalogOf } from '../../catalog/client.js';
import { maySeeFinances } from '../../customers/access.js';
import type { BillingSubscription } from '../../records/subscriptions/types.js';
import { endOf } from '../engine/contract.js';
import { couponStart, heldCoupon, periodEndsOf } from '../engine/coupons.js';
import { loadContract } from '../queries.js';
import { couponRedemptions } from './tables.js';
import type { CouponRedemption, CouponRedemptionsArgs, SubscriptionCoupon } from './types.js';

const UNITS_PER_PERIOD = 4;

export async function loadCoupon(
  context: Context,
  subscription: BillingSubscription,
): Promise<SubscriptionCoupon | null> {
  const { customerKey, terms } = subscription.row;
  if (terms.couponCode === undefined || !maySeeFinances(context.caller, customerKey)) return null;
  const contract = await loadContract(context, subscription);
  const now = context.runtime.clock.now();
  if (!contract || endOf(contract) <= now) return null;
  await context.budget.spend(UNITS_PER_PERIOD * (contract.coupons?.at(-1)?.periods ?? 1));
  const coupon = heldCoupon(contract, now);
  if (!coupon) return null;

  const startsAt = couponStart(contract, coupon);
  const ends = periodEndsOf(contract, coupon);
  const starts = [coupon.runningSince ?? startsAt, ...ends.slice(0, -1)];
  return {
    ...coupon,
    amountOff: coupon.amountOff === null ? null : money(coupon.amountOff, contract.currency),
    startsAt,
    endsAt: ends.at(-1) ?? null,
    periodsLeft: coupon.periods === null ? null : starts.filter((start) => start > now).length,
  };
}

/** For backends only. */
export async function listRedemptions(
  context: Context,
  args: CouponRedemptionsArgs,
): Promise<Connection<CouponRedemption> | null> {
  const coupon = (await catalogOf(context.runtime)).coupon(args.code);
  if (!coupon) return null;
  return loadPage(context, args, {
    table: couponRedemptions,
    where: { couponId: coupon.id },
    orderBy: { redeemedAt: 'DESC', customerKey: 'DESC' },
    toNode: (row) => row,
  });
}
