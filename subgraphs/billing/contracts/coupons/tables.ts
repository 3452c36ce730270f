import { instant, key } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';

/** Adding one to a coupon with a limit takes the coupon's lock too. */
export const couponRedemptions = defineTable(
  'coupon_redemptions',
  { customerKey: key(), couponId: key(), subscriptionId: key(), redeemedAt: instant() },
  { primary: ['customerKey', 'couponId'], indexes: [['couponId', 'redeemedAt']] },
  byCustomer,
);

export type Redemption = RowOf<typeof couponRedemptions>;
