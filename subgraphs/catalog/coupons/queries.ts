import { money } from '../../../platform/money/money.js';
import type { CatalogCoupon } from '../../../platform/pricing/coupons.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { pageOf, withNodes } from '../../../platform/subgraph/pages.js';
import { seesWholeCatalog } from '../access.js';
import type { ArchivableArgs } from '../base-types.js';
import { loadCatalog } from '../snapshot/queries.js';
import type { Coupon } from './types.js';

export function couponOf(coupon: CatalogCoupon): Coupon {
  const { amountOff, currency } = coupon;
  return {
    ...coupon,
    amountOff: amountOff === null || currency === null ? null : money(amountOff, currency),
  };
}

export async function loadCoupon(context: Context, id: string | undefined): Promise<Coupon | null> {
  if (id === undefined || !seesWholeCatalog(context)) return null;
  const coupon = (await loadCatalog(context)).coupons.find((each) => each.id === id);
  return coupon ? couponOf(coupon) : null;
}

export async function findCoupon(context: Context, code: string): Promise<Coupon | null> {
  const coupon = (await loadCatalog(context)).coupon(code);
  return coupon && couponOf(coupon);
}

export async function listCoupons(context: Context, args: ArchivableArgs): Promise<Connection<Coupon>> {
  const { coupons } = await loadCatalog(context);
  const listed = args.includeArchived ? coupons : coupons.filter(({ archivedAt }) => archivedAt === null);
  const page = pageOf(context, args, listed);
  return withNodes(page, page.nodes.map(couponOf));
}
