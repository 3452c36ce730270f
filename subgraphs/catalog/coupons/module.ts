import { reference } from '../../../platform/subgraph/entities.js';
import type { Module } from '../../../platform/subgraph/module.js';
import { loadCoupon } from './queries.js';
import { CouponResolver } from './resolvers.js';
import { coupons } from './tables.js';
import { Coupon } from './types.js';

export const couponsModule: Module = {
  tables: [coupons],
  resolvers: [CouponResolver],
  references: [reference(Coupon, loadCoupon)],
};
