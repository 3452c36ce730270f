import { ArgsType, Field, InputType, Int, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import { DiscountsInput, PriceInput } from '../../../platform/pricing/graphql/price-inputs.js';
import type { DiscountReason, LineKind } from '../../../platform/pricing/rating/lines.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import { RateCard } from '../rate-cards/types.js';

const LineKindEnum = defineEnum<LineKind>('RatedLineKind', 'What a line of a rated price is for.', {
  FLAT: 'A flat price, or the flat part of a tier.',
  USAGE: 'Units, packages or metered cost.',
  MINIMUM: 'What is missing to reach the minimum.',
});

const DiscountReasonEnum = defineEnum<DiscountReason>('RatedDiscountReason', 'Why a line costs less.', {
  PERCENTAGE: 'The percentage discount.',
  MAXIMUM: 'The line would take the total over the maximum.',
});

@ObjectType(doc('An amount that is taken off a line.'))
export class RatedDiscount {
  @Field(() => DiscountReasonEnum, doc('Why.'))
  reason!: DiscountReason;

  @Field(() => MoneyType, doc('How much.'))
  amount!: Money;
}

@ObjectType(doc('One step of a rated price, such as a tier.'))
export class RatedLine {
  @Field(() => String, doc('The same at any quantity, such as `usage` or `tier_2_flat`.'))
  key!: string;

  @Field(() => LineKindEnum, doc('What it is for.'))
  kind!: LineKind;

  @Field(() => String, doc('What it is for, in English.'))
  name!: string;

  @Field(() => DecimalScalar, doc('How many units or packages.'))
  quantity!: DecimalText;

  @Field(() => MoneyType, doc('The price of one, with all its digits.'))
  unitAmount!: Money;

  @Field(() => MoneyType, doc('The quantity times the unit amount, rounded.'))
  amount!: Money;

  @Field(() => [RatedDiscount], doc('What is taken off the amount.'))
  discounts!: RatedDiscount[];

  @Field(() => MoneyType, doc('The amount less the discounts.'))
  total!: Money;
}

@ObjectType(doc('What a quantity costs in one whole period, before any tax that is added.'))
export class RatedPrice {
  @Field(
    () => MoneyType,
    doc("`amount` + `chargesTotal` - `discountsTotal`, and the sum of the lines' totals."),
  )
  total!: Money;

  @Field(() => MoneyType, doc("All lines but the minimum's, before discounts."))
  amount!: Money;

  @Field(() => MoneyType, doc('What is added to reach the minimum.'))
  chargesTotal!: Money;

  @Field(() => MoneyType, doc('What the percentage discount and the maximum take off.'))
  discountsTotal!: Money;

  @Field(() => DecimalScalar, doc('The usage that is free.'))
  freeQuantity!: DecimalText;

  @Field(() => DecimalScalar, doc('The usage that is priced. 1 for a flat price.'))
  billedQuantity!: DecimalText;

  @Field(() => [RatedLine], doc('The lines behind the total.'))
  lines!: RatedLine[];
}

@ArgsType()
export class PricePreviewArgs {
  @Field(() => String, doc('An ISO 4217 code. It decides the rounding.'))
  currency!: string;

  @Field(() => PriceInput, doc('The price to try.'))
  price!: PriceInput;

  @Field(() => DiscountsInput, maybe('Discounts on it.'))
  discounts?: DiscountsInput | null;

  @Field(() => DecimalScalar, doc("A whole period's usage. A flat price ignores it."))
  quantity!: DecimalText;
}

@InputType(doc('Expected usage of one feature.'))
export class QuoteUsageInput {
  @Field(
    () => String,
    doc(
      'The feature. One that the plan does not price by usage, itself or through a credit pool, is passed over.',
    ),
  )
  featureKey!: string;

  @Field(() => DecimalScalar, doc('The usage in one period of its rate card.'))
  quantity!: DecimalText;
}

@InputType(doc('An add-on to include in a quote.'))
export class QuoteAddonInput {
  @Field(() => String, doc('The key of an add-on that the plan offers in the phase.'))
  key!: string;

  @Field(() => Int, maybe('1 by default.'))
  quantity?: number | null;
}

@ArgsType()
export class QuoteArgs {
  @Field(() => [QuoteUsageInput], maybe('Usage of each feature. None by default.'))
  usage?: QuoteUsageInput[] | null;

  @Field(() => [QuoteAddonInput], maybe('Add-ons that are bought too.'))
  addons?: QuoteAddonInput[] | null;

  @Field(() => String, maybe('The key of the phase. By default the last, which runs without end.'))
  phase?: string | null;

  @Field(() => Int, maybe('The number of seats, 1 by default. A plan with nothing per seat passes it over.'))
  quantity?: number | null;

  @Field(() => String, maybe('A coupon to take off. A plan that it does not cover passes it over.'))
  couponCode?: string | null;
}

@ObjectType(doc('One priced rate card in a quote.'))
export class PlanQuoteItem {
  @Field(() => RateCard, doc('The card for all of the seats, with any add-ons merged into it.'))
  rateCard!: RateCard;

  @Field(() => RatedPrice, doc('What it costs in one period of its own cadence.'))
  charge!: RatedPrice;

  @Field(() => MoneyType, doc("The charge's total, less its share of the coupon."))
  total!: Money;
}

@ObjectType(doc('What a coupon does to a quote.'))
export class QuoteCoupon {
  @Field(() => MoneyType, doc('What it takes off the total.'))
  discount!: Money;

  @Field(() => Int, maybe('How many billing periods it lasts. Null if it lasts forever.'))
  periods!: number | null;
}

@ObjectType(doc('What a plan costs at given usage, before any tax that is added.'))
export class PlanQuote {
  @Field(() => String, doc('The key of the phase that is priced.'))
  phase!: string;

  @Field(() => [PlanQuoteItem], doc('Each card that has a price.'))
  items!: PlanQuoteItem[];

  @Field(
    () => MoneyType,
    doc('The sum of all items after the coupon, each for one period of its own cadence.'),
  )
  total!: Money;

  @Field(() => MoneyType, doc('The part of the total that is charged only once, such as a setup fee.'))
  oneTimeTotal!: Money;

  @Field(() => QuoteCoupon, maybe('The coupon that was taken off. Null with none, or one for other plans.'))
  coupon!: QuoteCoupon | null;
}
