import { Field, InputType, Int } from 'type-graphql';
import type { DecimalText } from '../../money/decimal.js';
import { doc, maybe } from '../../subgraph/decorators.js';
import { DecimalScalar, DurationScalar, JsonScalar } from '../../subgraph/scalars.js';
import type { Duration } from '../../time/duration.js';
import type { CreditMode } from '../plans.js';
import type { EntitlementTemplate, RateCardType, TaxBehavior } from '../rate-cards.js';
import { CreditModeEnum, EntitlementTypeEnum, RateCardTypeEnum, TaxBehaviorEnum } from './enums.js';
import { DiscountsInput, PriceInput } from './price-inputs.js';

export const KEY_RULE = 'Lower-case letters and digits, with single underscores between words.';

@InputType()
export abstract class AnnotatedInput {
  @Field(() => String, maybe('More about it, for people.'))
  description?: string | null;

  @Field(() => JsonScalar, maybe('An object of strings for your own use. Whoever sees the object sees this.'))
  metadata?: unknown;
}

@InputType()
export abstract class DescribedInput extends AnnotatedInput {
  @Field(() => String, doc('The display name.'))
  name!: string;
}

@InputType(doc('What a rate card grants of its feature. Give only the fields of its type.'))
export class EntitlementTemplateInput {
  @Field(() => EntitlementTypeEnum, doc('The kind of access.'))
  type!: EntitlementTemplate['type'];

  @Field(() => JsonScalar, maybe('An object of strings for your own use.'))
  metadata?: unknown;

  @Field(() => JsonScalar, maybe('STATIC: the configuration, as a JSON value or a string of JSON.'))
  config?: unknown;

  @Field(() => DecimalScalar, maybe('METERED: the allowance of each usage period.'))
  issueAfterReset?: DecimalText | null;

  @Field(() => Int, maybe('METERED: from 1, the default, to 255. Lower numbers burn first.'))
  issueAfterResetPriority?: number | null;

  @Field(() => Boolean, maybe('METERED: whether access goes on when the balance is spent. False by default.'))
  isSoftLimit?: boolean | null;

  @Field(() => Boolean, maybe('METERED: whether overage is taken from the next period. False by default.'))
  preserveOverageAtReset?: boolean | null;

  @Field(
    () => DurationScalar,
    maybe("METERED: how often it resets. The card's cadence by default, else the plan's."),
  )
  usagePeriod?: Duration | null;

  @Field(() => DecimalScalar, maybe('COUNTED: the most items that may be held at once. No limit by default.'))
  limit?: DecimalText | null;
}

@InputType(doc('How a rate card is taxed. The billing profile decides whatever is left out.'))
export class TaxConfigInput {
  @Field(() => TaxBehaviorEnum, maybe('Whether the price already holds the tax.'))
  behavior?: TaxBehavior | null;

  @Field(() => String, maybe('Your own tax code, which picks a configured rate.'))
  code?: string | null;

  @Field(() => String, maybe('The code for Stripe Tax, such as `txcd_10000000`.'))
  stripeCode?: string | null;
}

@InputType(doc('One thing that is charged for, granted, or both.'))
export class RateCardInput extends DescribedInput {
  @Field(() => RateCardTypeEnum, maybe('By default it follows from the price.'))
  type?: RateCardType | null;

  @Field(
    () => String,
    doc(`Unique in its phase, and the same as \`featureKey\` if there is one. ${KEY_RULE}`),
  )
  key!: string;

  @Field(() => String, maybe('The feature that it grants, or whose usage it prices.'))
  featureKey?: string | null;

  @Field(() => DurationScalar, maybe('How often it is billed. Without one, a flat price is charged once.'))
  billingCadence?: Duration | null;

  @Field(() => PriceInput, maybe('Without one, it is free.'))
  price?: PriceInput | null;

  @Field(() => DiscountsInput, maybe('Discounts on the price.'))
  discounts?: DiscountsInput | null;

  @Field(() => EntitlementTemplateInput, maybe('What subscribers get of the feature.'))
  entitlementTemplate?: EntitlementTemplateInput | null;

  @Field(() => TaxConfigInput, maybe('How it is taxed.'))
  taxConfig?: TaxConfigInput | null;

  @Field(() => Boolean, maybe('Prices only the usage that no allowance or grant covered. False by default.'))
  billsOverageOnly?: boolean | null;

  @Field(
    () => Boolean,
    maybe('Multiplies its flat price, free units, allowance or limit by the seats. False by default.'),
  )
  perSeat?: boolean | null;
}

@InputType(doc('A stretch of a subscription with its own rate cards, such as a trial.'))
export class PlanPhaseInput extends DescribedInput {
  @Field(() => String, doc(`Unique in its plan. ${KEY_RULE}`))
  key!: string;

  @Field(() => DurationScalar, maybe('How long it lasts. Every phase but the last has one.'))
  duration?: Duration | null;

  @Field(() => [RateCardInput], doc('At least one.'))
  rateCards!: RateCardInput[];
}

@InputType(doc('How partial periods are billed.'))
export class ProRatingConfigInput {
  @Field(() => Boolean, maybe('Whether flat fees are scaled to a partial period. True by default.'))
  enabled?: boolean | null;

  @Field(() => CreditModeEnum, maybe('UNUSED_TIME by default.'))
  creditMode?: CreditMode | null;
}

@InputType(doc('The terms of a plan that is made for one subscription, and is not in the catalog.'))
export class CustomPlanInput extends DescribedInput {
  @Field(() => String, maybe('An ISO 4217 code. USD by default.'))
  currency?: string | null;

  @Field(() => DurationScalar, doc('The billing period: P1W, P2W, P4W, P1M, P3M, P6M, P12M or P1Y.'))
  billingCadence!: Duration;

  @Field(() => ProRatingConfigInput, maybe('How partial periods are billed.'))
  proRatingConfig?: ProRatingConfigInput | null;

  @Field(() => [PlanPhaseInput], doc('At least one, in the order in which they run.'))
  phases!: PlanPhaseInput[];
}
