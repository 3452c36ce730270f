import { instant, json, key, nullable } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { CouponDefinition } from '../../../platform/pricing/coupons.js';

export const coupons = defineTable(
  'coupons',
  { id: key(), definition: json<CouponDefinition>(), archivedAt: nullable(instant()) },
  { primary: ['id'] },
);
