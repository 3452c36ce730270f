import { Field, InputType, Int } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import {
  AnnotatedInput,
  KEY_RULE,
  PlanPhaseInput,
  ProRatingConfigInput,
} from '../../../platform/pricing/graphql/plan-inputs.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DurationScalar } from '../../../platform/subgraph/scalars.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';

@InputType(doc("A provider's plan that stands for a catalog plan or pack."))
export class SoldAsInput {
  @Field(() => ProviderEnum, doc('Who sells it. Not NATIVE.'))
  provider!: Origin;

  @Field(() => String, doc("The provider's plan, product or price id, or Clerk's slug."))
  externalId!: string;

  @Field(() => Boolean, maybe('Offers it, so that a checkout can be started for it. False by default.'))
  checkout?: boolean | null;
}

@InputType(doc('Offers an add-on with a plan.'))
export class PlanAddonInput {
  @Field(() => String, doc('The key of an active add-on in the same currency.'))
  key!: string;

  @Field(() => String, doc('The key of the first phase in which it can be bought.'))
  fromPlanPhase!: string;

  @Field(
    () => Int,
    maybe('The most that one subscription may hold of a MULTIPLE add-on. No limit by default.'),
  )
  maxQuantity?: number | null;
}

@InputType()
export abstract class PlanOptionsInput extends AnnotatedInput {
  @Field(() => String, maybe('An ISO 4217 code. USD by default.'))
  currency?: string | null;

  @Field(() => ProRatingConfigInput, maybe('How partial periods are billed.'))
  proRatingConfig?: ProRatingConfigInput | null;

  @Field(() => Boolean, maybe('Hides it from all but its subscribers and backends. False by default.'))
  isPrivate?: boolean | null;

  @Field(() => Boolean, maybe('Lets customers subscribe, change and cancel by themselves. False by default.'))
  selfService?: boolean | null;

  @Field(
    () => Boolean,
    maybe('Puts every customer with no other plan on it. It must be free. False by default.'),
  )
  isDefault?: boolean | null;

  @Field(() => Int, maybe('Its place on a pricing page, lowest first.'))
  displayOrder?: number | null;

  @Field(() => [SoldAsInput], maybe("The providers' plans whose subscribers are on this one."))
  soldAs?: SoldAsInput[] | null;

  @Field(() => [PlanAddonInput], maybe('All the add-ons that its subscribers can buy.'))
  addons?: PlanAddonInput[] | null;
}

@InputType(doc('A draft of a plan.'))
export class PlanCreateInput extends PlanOptionsInput {
  @Field(() => String, doc(`With a key that is in use, the draft is its next version. ${KEY_RULE}`))
  key!: string;

  @Field(() => String, doc('The display name.'))
  name!: string;

  @Field(() => DurationScalar, doc('The billing period: P1W, P2W, P4W, P1M, P3M, P6M, P12M or P1Y.'))
  billingCadence!: Duration;

  @Field(() => [PlanPhaseInput], doc('At least one, in the order in which they run.'))
  phases!: PlanPhaseInput[];
}

@InputType(doc('Changes to a version that has not started. A field that is left out is kept.'))
export class PlanUpdateInput extends PlanOptionsInput {
  @Field(() => String, maybe('The display name.'))
  name?: string | null;

  @Field(() => DurationScalar, maybe('The billing period.'))
  billingCadence?: Duration | null;

  @Field(() => [PlanPhaseInput], maybe('Replaces all its phases.'))
  phases?: PlanPhaseInput[] | null;
}
