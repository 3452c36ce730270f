import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { Money } from '../../../platform/money/money.js';
import {
  DiscountsObject,
  EntitlementTemplateObject,
  PriceObject,
  ProRatingConfigObject,
  TaxConfigObject,
} from '../../../platform/pricing/graphql/types.js';
import type { Metadata } from '../../../platform/pricing/meters.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DurationScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType, Payload, PeriodType } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant, Period } from '../../../platform/time/instant.js';
import { Addon, Feature } from '../catalog/types.js';
import { Invoice } from '../records/invoices/types.js';
import { BillingSubscription, SubscriptionItem } from '../records/subscriptions/types.js';
import type { DroppedAddon } from './engine/succession.js';

@ObjectType()
abstract class Named {
  @Field(() => String, doc('The display name.'))
  name!: string;

  @Field(() => String, maybe('More about it, for people.'))
  description!: string | null;

  @Field(() => JsonScalar, doc("The merchant's own notes, as an object of strings."))
  metadata!: Metadata;
}

@ObjectType(
  doc("What an item costs and grants: the subscription's own copy, with its seats and add-ons worked in."),
)
export class SubscriptionRateCard extends Named {
  @Field(() => String, doc('Unique among the items that run at one time.'))
  key!: string;

  @Field(() => String, doc('The key of its phase.'))
  phaseKey!: string;

  @Field(() => Feature, maybe('The feature that it grants, or whose usage it prices.'))
  feature!: Feature | null;

  @Field(() => PriceObject, maybe('Null if it is free.'))
  price!: PriceObject | null;

  @Field(() => DiscountsObject, doc('Discounts on the price.'))
  discounts!: DiscountsObject;

  @Field(() => EntitlementTemplateObject, maybe('What the customer gets of the feature.'))
  entitlementTemplate!: EntitlementTemplateObject | null;

  @Field(() => TaxConfigObject, maybe('How it is taxed.'))
  taxConfig!: TaxConfigObject | null;

  @Field(() => Boolean, doc('Whether its price is only for the usage that no allowance or grant covered.'))
  billsOverageOnly!: boolean;

  @Field(
    () => Boolean,
    doc("Whether it is per seat. Its price and entitlement here are for all of the item's seats."),
  )
  perSeat!: boolean;
}

@ObjectType(doc('A stretch of a subscription with its own items, such as a trial.'))
export class SubscriptionPhase extends Named {
  @Field(() => String, doc('Unique in the subscription.'))
  key!: string;

  @Field(
    () => PeriodType,
    doc('When it runs, unless the subscription ends first. A skipped phase has no length.'),
  )
  period!: Period;

  @Field(() => [SubscriptionItem], doc('Every version of its items.'))
  items!: SubscriptionItem[];
}

@ObjectType()
export abstract class QuantitySegment {
  @Field(() => PeriodType, doc('When.'))
  period!: Period;

  @Field(() => Int, doc('How many.'))
  quantity!: number;
}

@ObjectType(doc('A time during which a subscription has one quantity of an add-on.'))
export class SubscriptionAddonSegment extends QuantitySegment {}

@ObjectType(doc('A time during which a subscription has one number of seats.'))
export class SubscriptionSeatSegment extends QuantitySegment {}

@ObjectType(doc('An add-on that has been bought for a subscription.'))
export class SubscriptionAddon extends Named {
  @Field(() => String, doc('The key of the add-on.'))
  key!: string;

  @Field(() => Addon, maybe('The version that was bought.'))
  addon!: Addon | null;

  @Field(() => Int, doc('How many the subscription has now.'))
  quantity!: number;

  @Field(() => [SubscriptionAddonSegment], doc('Past, present and scheduled quantities, oldest first.'))
  timeline!: SubscriptionAddonSegment[];
}

@ObjectType(doc("A native subscription's own copy of its plan, with its edits and add-ons."))
export class SubscriptionTerms extends Named {
  @Field(() => String, doc('The currency that it is billed in.'))
  currency!: string;

  @Field(() => DurationScalar, doc('The length of a billing period.'))
  billingCadence!: Duration;

  @Field(() => DateTimeScalar, doc('The instant from which periods are counted.'))
  billingAnchor!: Instant;

  @Field(() => ProRatingConfigObject, doc('How partial periods are billed.'))
  proRatingConfig!: ProRatingConfigObject;

  @Field(() => [SubscriptionPhase], doc('In the order in which they run.'))
  phases!: SubscriptionPhase[];

  @Field(() => SubscriptionPhase, maybe('Null before the start and after the end.'))
  currentPhase!: SubscriptionPhase | null;

  @Field(() => [SubscriptionAddon], doc('In the order in which they were first bought.'))
  addons!: SubscriptionAddon[];

  @Field(
    () => [SubscriptionSeatSegment],
    doc('Its past, present and scheduled numbers of seats, oldest first.'),
  )
  seats!: SubscriptionSeatSegment[];
}

@ObjectType(doc('The result of a mutation of a subscription.'))
export class SubscriptionPayload extends Payload {
  @Field(
    () => BillingSubscription,
    maybe('The subscription as it is now. After a change of plan, the new one.'),
  )
  subscription?: BillingSubscription | null;
}

@ObjectType(doc('The result of `subscriptionDelete`.'))
export class SubscriptionDeletePayload extends Payload {
  @Field(() => ID, maybe('The id that the subscription had.'))
  deletedId?: string | null;
}

@ObjectType('DroppedAddon', doc('Some of an add-on that a change of plan ends.'))
class DroppedAddonObject implements DroppedAddon {
  @Field(() => String, doc('The key of the add-on.'))
  key!: string;

  @Field(() => String, doc('Its display name.'))
  name!: string;

  @Field(() => Int, doc('How many of it the customer loses.'))
  quantity!: number;
}

@ObjectType(
  doc('What a change would bill. If it would be refused, `userErrors` says why and the rest is null.'),
)
export class SubscriptionChangePreview extends Payload {
  @Field(() => DateTimeScalar, maybe('When it would take effect, and be invoiced.'))
  effectiveAt?: Instant;

  @Field(
    () => MoneyType,
    maybe('The new fees, and the usage that it brings to an end, before exclusive tax.'),
  )
  charges?: Money;

  @Field(() => MoneyType, maybe('What would be given back for unused time, before exclusive tax.'))
  credits?: Money;

  @Field(() => Invoice, maybe('The invoice, with tax and the credit balance. Null if there would be none.'))
  invoice?: Invoice | null;

  @Field(() => [DroppedAddonObject], maybe('The add-ons that would end with the old plan.'))
  droppedAddons?: DroppedAddon[];

  @Field(() => Int, maybe('How many seats would end, because nothing in the new plan is per seat.'))
  droppedSeats?: number;

  @Field(() => String, maybe('The code of the coupon that would end with the old plan.'))
  droppedCouponCode?: string | null;
}
