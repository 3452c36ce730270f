import { Field, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { Money } from '../../../../platform/money/money.js';
import { doc } from '../../../../platform/subgraph/decorators.js';
import { MoneyType, ProviderEnum } from '../../../../platform/subgraph/shared-types.js';
import type { SubscriptionStatus } from '../../../../providers/facts/billing.js';
import { SubscriptionStatusEnum } from '../subscriptions/types.js';

@ObjectType(doc('The monthly recurring revenue that one provider collects in one currency.'))
export class ProviderRevenue {
  @Field(() => ProviderEnum, doc('Who collects it.'))
  provider!: Origin;

  @Field(() => MoneyType, doc('How much, for a month.'))
  amount!: Money;
}

@ObjectType(doc('How many subscriptions have one status.'))
export class SubscriptionStatusCount {
  @Field(() => SubscriptionStatusEnum, doc('The status.'))
  status!: SubscriptionStatus;

  @Field(() => Int, doc('How many have it.'))
  count!: number;
}

@ObjectType(doc('Figures over all subscriptions.'))
export class SubscriptionSummary {
  @Field(
    () => [MoneyType],
    doc(
      'Monthly recurring revenue in each currency: the fixed prices of items that grant access and are not in a trial, each scaled to a month. Native subscriptions count with their seats, and less their coupons while those last.',
    ),
  )
  monthlyRevenue!: Money[];

  @Field(() => [ProviderRevenue], doc('The same, by currency and provider.'))
  monthlyRevenueByProvider!: ProviderRevenue[];

  @Field(
    () => Int,
    doc(
      'The paying subscriptions that are left out, in whole or in part, because a fixed price is not known.',
    ),
  )
  unpricedCount!: number;

  @Field(() => [SubscriptionStatusCount], doc('How many subscriptions have each status that any has.'))
  countsByStatus!: SubscriptionStatusCount[];
}
