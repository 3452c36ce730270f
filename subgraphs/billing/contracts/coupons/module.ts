import type { Module } from '../../../../platform/subgraph/module.js';
import { createCouponRedemptions } from '../../migrations/740-coupon-redemptions.js';
import { CouponRedemptionResolver, SubscriptionCouponResolver } from './resolvers.js';
import { couponRedemptions } from './tables.js';

export const couponsModule: Module = {
  tables: [couponRedemptions],
  migrations: [createCouponRedemptions],
  resolvers: [SubscriptionCouponResolver, CouponRedemptionResolver],
};
