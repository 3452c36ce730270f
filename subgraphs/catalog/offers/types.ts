import { Field, Int, ObjectType } from 'type-graphql';
import type { Money } from '../../../platform/money/money.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DurationScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';

@ObjectType(doc('The price of a range of blocks.'))
export class OfferTier {
  @Field(() => Int, doc('The first block in the tier, counted from 1.'))
  firstBlock!: number;

  @Field(() => Int, maybe('The last block in the tier. Null if it has no end.'))
  lastBlock!: number | null;

  @Field(() => MoneyType, doc('What each block in the tier costs.'))
  pricePerBlock!: Money;
}

@ObjectType(doc("A provider's price by the unit, such as its seat tiers."))
export class OfferUnitPrice {
  @Field(() => String, doc('What is counted, such as `seats`.'))
  unit!: string;

  @Field(() => Int, doc('How many units make one block.'))
  blockSize!: number;

  @Field(() => [OfferTier], doc('The tiers, lowest first.'))
  tiers!: OfferTier[];
}

@ObjectType(doc('The terms on which a provider sells one of its own plans.'))
export class ProviderOffer {
  @Field(() => Boolean, maybe('Whether it renews.'))
  isRecurring?: boolean | null;

  @Field(() => MoneyType, maybe('The fixed part of the price.'))
  basePrice?: Money | null;

  @Field(() => DurationScalar, maybe('How often the base price is due.'))
  billingCadence?: Duration | null;

  @Field(() => [OfferUnitPrice], doc('The parts of the price that depend on a count.'))
  unitPrices!: OfferUnitPrice[];
}
