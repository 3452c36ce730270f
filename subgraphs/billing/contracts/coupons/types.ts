import { ArgsType, Field, Int, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';

@ObjectType(doc("A native subscription's coupon, with the terms that it had when it was redeemed."))
export class SubscriptionCoupon {
  @Field(() => String, doc('The code, as the catalog spells it.'))
  code!: string;

  @Field(() => String, doc('The display name.'))
  name!: string;

  @Field(() => DecimalScalar, maybe('The percentage that it takes off. Null if it takes off an amount.'))
  percentOff!: DecimalText | null;

  @Field(() => MoneyType, maybe('What it takes off each billing period. Null if it takes off a percentage.'))
  amountOff!: Money | null;

  @Field(() => DateTimeScalar, doc('When it begins to discount this subscription, which is after any trial.'))
  startsAt!: Instant;

  @Field(() => DateTimeScalar, maybe('When its last period ends. Null if it lasts forever.'))
  endsAt!: Instant | null;

  @Field(() => Int, maybe('How many of its periods have not begun. Null if it lasts forever.'))
  periodsLeft!: number | null;
}

@ObjectType(doc("One customer's use of a coupon's code."))
export class CouponRedemption {
  @Field(() => DateTimeScalar, doc('When it was redeemed.'))
  redeemedAt!: Instant;

  customerKey!: string;
  subscriptionId!: string;
}

export const CouponRedemptionConnection = connectionOf('CouponRedemption', () => CouponRedemption);

@ArgsType()
export class CouponRedemptionsArgs extends PageArgs {
  @Field(() => String, doc('The code, in any letter case.'))
  code!: string;
}
