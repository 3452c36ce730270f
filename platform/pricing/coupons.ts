import type { Instant } from '../time/instant.js';
import type { Archivable, Described } from './meters.js';
import type { CouponValue } from './rating/coupon.js';

export type CouponDuration = 'ONCE' | 'REPEATING' | 'FOREVER';

export interface CouponDefinition extends CouponValue, Described {
  /** As the merchant wrote it. Compare codes by `couponKey`. */
  code: string;
  /** Set with `amountOff`, and only with it. */
  currency: string | null;
  duration: CouponDuration;
  /** Set for REPEATING, and only for it. */
  periods: number | null;
  /** Empty is every plan. */
  planKeys: string[];
  maxRedemptions: number | null;
  /** From then on it can't be redeemed. */
  expiresAt: Instant | null;
}

export interface CatalogCoupon extends CouponDefinition, Archivable {
  /** Names it where its code, which is a secret, must not be: in events and the audit log. */
  id: string;
}

/** The one spelling of a code, whatever its letter case and the spaces that were pasted with it. */
export function couponKey(code: string): string {
  return code.trim().toUpperCase();
}

/** Whether it can still be redeemed, as far as the catalog knows. Billing counts its redemptions. */
export function isOpenAt({ archivedAt, expiresAt }: CatalogCoupon, at: Instant): boolean {
  return archivedAt === null && at < (expiresAt ?? Infinity);
}

export function coversPlan(
  { planKeys, currency }: Pick<CouponDefinition, 'planKeys' | 'currency'>,
  plan: { key: string; currency: string },
): boolean {
  return (
    (planKeys.length === 0 || planKeys.includes(plan.key)) && (currency ?? plan.currency) === plan.currency
  );
}
