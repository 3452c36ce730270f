import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import type { CouponDuration } from '../../../platform/pricing/coupons.js';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType, Payload } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';
import { ArchivableType, OptionallyNamedInput } from '../base-types.js';

const CouponDurationEnum = defineEnum<CouponDuration>('CouponDuration', 'How long a coupon lasts.', {
  ONCE: 'One billing period.',
  REPEATING: 'A number of billing periods.',
  FOREVER: 'As long as the subscription.',
});

@Entity(
  'Coupon',
  'id',
  'A discount on native subscriptions, for whoever knows its code. Only backends see it.',
)
export class Coupon extends ArchivableType {
  @Field(() => ID, doc('Names it in events and the audit log, which never hold its code.'))
  id!: string;

  @Field(() => String, doc('What customers type, in any letter case.'))
  code!: string;

  @Field(() => DecimalScalar, maybe('The share that it takes off, up to 100.'))
  percentOff!: DecimalText | null;

  @Field(() => MoneyType, maybe('The amount that it takes off each period.'))
  amountOff!: Money | null;

  @Field(() => CouponDurationEnum, doc('How long it lasts.'))
  duration!: CouponDuration;

  @Field(() => Int, maybe('How many billing periods a repeating one lasts.'))
  periods!: number | null;

  @Field(() => [String], doc('The plans that it covers. Empty is all.'))
  planKeys!: string[];

  @Field(() => Int, maybe('How many customers may redeem it. Null is no limit.'))
  maxRedemptions!: number | null;

  @Field(() => DateTimeScalar, maybe("From then on it can't be redeemed."))
  expiresAt!: Instant | null;
}

export const CouponConnection = connectionOf('Coupon', () => Coupon);

@InputType()
abstract class CouponOptionsInput extends OptionallyNamedInput {
  @Field(() => DecimalScalar, maybe('The share to take off, up to 100. Give this or `amountOff`.'))
  percentOff?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('The amount to take off each period.'))
  amountOff?: DecimalText | null;

  @Field(() => String, maybe('The ISO 4217 code of `amountOff`.'))
  currency?: string | null;

  @Field(() => Int, maybe('REPEATING: how many billing periods it lasts.'))
  periods?: number | null;

  @Field(() => [String], maybe('The plans that it covers, at least one. All by default.'))
  planKeys?: string[] | null;

  @Field(() => Int, maybe('How many customers may redeem it. No limit by default.'))
  maxRedemptions?: number | null;

  @Field(() => DateTimeScalar, maybe("From then on it can't be redeemed."))
  expiresAt?: Instant | null;
}

@InputType(doc('A new coupon.'))
export class CouponCreateInput extends CouponOptionsInput {
  @Field(() => String, doc('Up to 64 letters, digits, hyphens and underscores. Unique in any letter case.'))
  code!: string;

  @Field(() => CouponDurationEnum, doc('How long it lasts.'))
  duration!: CouponDuration;
}

@InputType(doc('Changes to a coupon. A field that is left out is kept, and null clears it.'))
export class CouponUpdateInput extends CouponOptionsInput {
  @Field(() => CouponDurationEnum, maybe('How long it lasts.'))
  duration?: CouponDuration | null;
}

@ObjectType(doc('The result of a change to a coupon.'))
export class CouponPayload extends Payload {
  @Field(() => Coupon, maybe('The coupon as it is now.'))
  coupon?: Coupon;
}
