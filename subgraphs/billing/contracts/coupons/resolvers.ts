import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { Allow, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadSubscription } from '../../records/subscriptions/queries.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { listRedemptions, loadCoupon } from './queries.js';
import {
  CouponRedemption,
  CouponRedemptionConnection,
  CouponRedemptionsArgs,
  SubscriptionCoupon,
} from './types.js';

@Resolver(() => BillingSubscription)
export class SubscriptionCouponResolver {
  @Computes<BillingSubscription>({ per: ({ id }) => id, units: 0, isBatched: true })
  @FieldResolver(
    () => SubscriptionCoupon,
    maybe("Its coupon, until that is over. Null if it is mirrored, and for an organization's plain members."),
  )
  coupon(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<SubscriptionCoupon | null> {
    return loadCoupon(context, subscription);
  }
}

@Resolver(() => CouponRedemption)
export class CouponRedemptionResolver {
  @Allow(backend('billing:read'))
  @Query(
    () => CouponRedemptionConnection,
    maybe('Who has redeemed a code, newest first. Null if no coupon has it.'),
  )
  couponRedemptions(
    @Ctx() context: Context,
    @Args(() => CouponRedemptionsArgs) args: CouponRedemptionsArgs,
  ): Promise<Connection<CouponRedemption> | null> {
    return listRedemptions(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who redeemed it.'))
  customer(@Ctx() context: Context, @Root() { customerKey }: CouponRedemption): Promise<Customer | null> {
    return loadCustomer(context, customerKey);
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription that it was redeemed for.'))
  subscription(
    @Ctx() context: Context,
    @Root() { subscriptionId }: CouponRedemption,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, subscriptionId);
  }
}
