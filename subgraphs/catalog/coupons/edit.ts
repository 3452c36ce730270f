import { rejection } from '../../../platform/errors.js';
import type { JsonObject } from '../../../platform/json.js';
import { type CatalogCoupon, type CouponDefinition, couponKey } from '../../../platform/pricing/coupons.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readCoupon } from '../../../platform/pricing/document/read-coupon.js';
import { writeCoupon } from '../../../platform/pricing/document/write.js';
import { formatInstant } from '../../../platform/time/instant.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkCoupon } from './check.js';
import type { CouponCreateInput, CouponUpdateInput } from './types.js';

export function createCoupon(editor: CatalogEditor, input: CouponCreateInput): CatalogCoupon {
  const coupon = parseCoupon(editor, {}, input);
  if (editor.coupons.has(couponKey(coupon.code)))
    throw rejection(
      'CONFLICT',
      ['input', 'code'],
      'There is already a coupon with this code, in some letter case.',
    );
  if ((coupon.expiresAt ?? Infinity) <= editor.now)
    throw rejection(
      'INVALID',
      ['input', 'expiresAt'],
      'This is in the past, so nobody could redeem the coupon.',
    );
  return editor.putCoupon({ ...coupon, archivedAt: null });
}

export function updateCoupon(editor: CatalogEditor, code: string, update: CouponUpdateInput): CatalogCoupon {
  const before = requireCoupon(editor, code);
  return editor.putCoupon({ ...before, ...parseCoupon(editor, writeCoupon(before), update) });
}

export function archiveCoupon(editor: CatalogEditor, code: string): CatalogCoupon {
  const coupon = requireCoupon(editor, code);
  return editor.putCoupon({ ...coupon, archivedAt: coupon.archivedAt ?? editor.now });
}

export function restoreCoupon(editor: CatalogEditor, code: string): CatalogCoupon {
  return editor.putCoupon({ ...requireCoupon(editor, code), archivedAt: null });
}

function requireCoupon({ coupons }: CatalogEditor, code: string): CatalogCoupon {
  const coupon = coupons.get(couponKey(code));
  if (!coupon) throw rejection('NOT_FOUND', ['code'], 'There is no coupon with this code.');
  return coupon;
}

function parseCoupon(
  editor: CatalogEditor,
  before: JsonObject,
  { expiresAt, ...fields }: CouponUpdateInput,
): CouponDefinition {
  const update = { ...fields, expiresAt: expiresAt == null ? expiresAt : formatInstant(expiresAt) };
  return parseInput(patched(before, update), ['input'], (input) => {
    const coupon = readCoupon(input);
    checkCoupon(coupon, input, editor.toCatalog());
    return coupon;
  });
}
