import { Arg, Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { catalogReader, catalogWriter } from '../access.js';
import { ArchivableArgs } from '../base-types.js';
import { changeCatalog } from '../changes/change.js';
import { archiveCoupon, createCoupon, restoreCoupon, updateCoupon } from './edit.js';
import { couponOf, findCoupon, listCoupons } from './queries.js';
import { Coupon, CouponConnection, CouponCreateInput, CouponPayload, CouponUpdateInput } from './types.js';

@Resolver()
export class CouponResolver {
  @Allow(catalogReader)
  @Query(() => Coupon, maybe('A coupon by its code, in any letter case.'))
  coupon(@Ctx() context: Context, @Arg('code', () => String) code: string): Promise<Coupon | null> {
    return findCoupon(context, code);
  }

  @Allow(catalogReader)
  @Query(() => CouponConnection, doc('The coupons, oldest first.'))
  coupons(
    @Ctx() context: Context,
    @Args(() => ArchivableArgs) args: ArchivableArgs,
  ): Promise<Connection<Coupon>> {
    return listCoupons(context, args);
  }

  @Allow(catalogWriter)
  @Mutation(() => CouponPayload, doc('Adds a coupon.'))
  couponCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => CouponCreateInput) input: CouponCreateInput,
  ): Promise<CouponPayload> {
    return changeCatalog(runtime, (editor) => ({ coupon: couponOf(createCoupon(editor, input)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => CouponPayload, doc('Changes a coupon for redemptions from now on.'))
  couponUpdate(
    @Ctx() { runtime }: Context,
    @Arg('code', () => String) code: string,
    @Arg('input', () => CouponUpdateInput) input: CouponUpdateInput,
  ): Promise<CouponPayload> {
    return changeCatalog(runtime, (editor) => ({ coupon: couponOf(updateCoupon(editor, code, input)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => CouponPayload, doc('Stops a coupon from being redeemed. Those who have it keep it.'))
  couponArchive(
    @Ctx() { runtime }: Context,
    @Arg('code', () => String) code: string,
  ): Promise<CouponPayload> {
    return changeCatalog(runtime, (editor) => ({ coupon: couponOf(archiveCoupon(editor, code)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => CouponPayload, doc('Lets an archived coupon be redeemed again.'))
  couponRestore(
    @Ctx() { runtime }: Context,
    @Arg('code', () => String) code: string,
  ): Promise<CouponPayload> {
    return changeCatalog(runtime, (editor) => ({ coupon: couponOf(restoreCoupon(editor, code)) }));
  }
}
