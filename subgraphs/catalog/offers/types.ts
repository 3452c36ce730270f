import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar, DurationScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType, ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { OfferPriceModel, PlanData } from '../../../providers/facts/catalog.js';

@ObjectType(doc('One way to buy a plan or a pack, at the price that its seller really charges.'))
export class Offer {
  @Field(() => ID, doc('For `checkoutCreate`. It stays the same from version to version.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Who takes the money.'))
  provider!: Origin;

  @Field(
    () => DurationScalar,
    maybe('How often it is paid. Null for a one-time purchase, or if it is not known yet.'),
  )
  billingCadence!: Duration | null;

  @Field(
    () => MoneyType,
    maybe('What one period or purchase costs, with one seat and no usage. Null if that is not known.'),
  )
  price!: Money | null;

  @Field(() => Boolean, doc('Whether all of the price is by the seat.'))
  isPerSeat!: boolean;

  @Field(
    () => String,
    maybe(
      "The provider's id of the plan or product, else what `soldAs` calls it. A checkout in the browser takes this and the cadence. Null for a native offer.",
    ),
  )
  externalPlanId!: string | null;
}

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

const OfferPriceModelEnum = defineEnum<OfferPriceModel>(
  'OfferPriceModel',
  "How a provider's price is worked out.",
  {
    FREE: 'Nothing is charged.',
    FIXED: 'One amount.',
    CUSTOM: 'The customer chooses the amount.',
    PER_UNIT: 'The amount for each unit.',
    GRADUATED: 'Each unit at the price of its own tier.',
    VOLUME: 'All units at the price of the tier that the quantity reaches.',
    UNKNOWN: 'A model that this version does not know.',
  },
);

@ObjectType(doc("A range of units in a provider's price."))
export class OfferPriceTier {
  @Field(() => DecimalScalar, maybe('The last unit in the tier. Null if it has no end.'))
  upTo?: DecimalText | null;

  @Field(() => MoneyType, maybe('What each unit costs.'))
  unitAmount?: Money | null;

  @Field(() => MoneyType, maybe('What reaching the tier costs.'))
  flatAmount?: Money | null;
}

@ObjectType(doc("One way to pay for a provider's plan."))
export class OfferPrice {
  @Field(() => ID, doc('`<provider>:<their id>`.'))
  id!: string;

  @Field(() => String, maybe('Its name at the provider.'))
  name?: string | null;

  @Field(() => OfferPriceModelEnum, doc('How it is worked out.'))
  model!: OfferPriceModel;

  @Field(() => MoneyType, maybe('The whole price, the price of one unit, or what a `CUSTOM` price suggests.'))
  amount?: Money | null;

  @Field(() => [OfferPriceTier], doc('The tiers, lowest first.'))
  tiers!: OfferPriceTier[];

  @Field(() => DurationScalar, maybe('How often it is due. Null if it is paid once.'))
  billingCadence?: Duration | null;

  @Field(() => Boolean, doc('Whether it is charged for usage reported to the provider.'))
  isMetered!: boolean;

  @Field(() => Boolean, doc('Whether it is no longer on sale.'))
  isArchived!: boolean;
}

@ObjectType(doc('Something that a provider gives to those who buy its plan.'))
export class OfferBenefit {
  @Field(() => ID, doc('`<provider>:<their id>`.'))
  id!: string;

  @Field(() => String, maybe("The provider's short name for it, where it has one."))
  slug?: string | null;

  @Field(() => String, maybe("The provider's word for its sort, such as `license_keys`."))
  type?: string | null;

  @Field(() => String, maybe('What it is, for people.'))
  description?: string | null;

  @Field(() => String, maybe('The entitlement that it gives.'))
  featureKey?: string | null;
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

  @Field(() => DurationScalar, maybe('How long its trial lasts.'))
  trialDuration?: Duration | null;

  planId!: string;
  data!: Partial<PlanData>;
}
