import { instant, key } from '../../../platform/database/columns.js';
import { defineMigration } from '../../../platform/database/migration.js';

export const createCouponRedemptions = defineMigration(740, 'coupon-redemptions', async (schema) => {
  await schema.createTable(
    'coupon_redemptions',
    { customerKey: key(), couponId: key(), subscriptionId: key(), redeemedAt: instant() },
    { primary: ['customerKey', 'couponId'], indexes: [['couponId', 'redeemedAt']] },
  );
});
