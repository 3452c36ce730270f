import { ArgsType, Field, ID, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import { ProRatingConfigObject } from '../../../platform/pricing/graphql/types.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import type { VersionStatus } from '../../../platform/pricing/versions.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DurationScalar } from '../../../platform/subgraph/scalars.js';
import { Payload, ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { AnnotatedType, DescribedType } from '../base-types.js';
import { RateCard } from '../rate-cards/types.js';
import type { PlanRow } from './tables.js';

const PlanStatusEnum = defineEnum<VersionStatus>('PlanStatus', 'Where a version of a plan is in its life.', {
  DRAFT: 'Not published yet.',
  SCHEDULED: 'Published, with a start in the future.',
  ACTIVE: 'On sale.',
  ARCHIVED: 'No longer on sale. Its subscribers keep it.',
});

@ObjectType(doc('A stretch of a subscription with its own rate cards, such as a trial.'))
export class PlanPhase extends DescribedType {
  @Field(() => String, doc('Unique in its plan.'))
  key!: string;

  @Field(() => DurationScalar, maybe('How long it lasts. Null for the last phase, which has no end.'))
  duration!: Duration | null;

  @Field(() => [RateCard], doc('What is charged for and granted during it.'))
  rateCards!: RateCard[];
}

@ObjectType(doc("A provider's plan that stands for a catalog plan or pack."))
export class SoldAs {
  @Field(() => ProviderEnum, doc('Who sells it.'))
  provider!: Origin;

  @Field(() => String, doc("The provider's plan, product or price id, or Clerk's slug."))
  externalId!: string;

  @Field(() => Boolean, doc('Whether it is offered, so that a checkout can be started for it.'))
  checkout!: boolean;
}

@ObjectType(doc('An add-on as a plan offers it.'))
export class PlanAddon {
  @Field(() => String, doc("The add-on's key."))
  key!: string;

  @Field(() => String, doc('The key of the first phase in which it can be bought.'))
  fromPlanPhase!: string;

  @Field(() => Int, maybe('The most that one subscription may hold of a MULTIPLE add-on. Null is no limit.'))
  maxQuantity!: number | null;
}

@Entity(
  'Plan',
  'id',
  "One version of something that customers subscribe to. A provider's plan is read-only here.",
)
export class Plan extends AnnotatedType {
  @Field(() => ID, doc('The id of this version, or `<provider>:<their id>` for a mirrored plan.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Where the plan is defined.'))
  provider!: Origin;

  @Field(
    () => String,
    doc("The name that all its versions share. For a mirrored plan, the provider's slug or id."),
  )
  key!: string;

  @Field(() => Int, doc('Counts from 1 for each key. Always 1 for a mirrored plan.'))
  version!: number;

  @Field(() => String, maybe('The display name.'))
  name!: string | null;

  @Field(() => PlanStatusEnum, doc('Where this version is in its life.'))
  status!: VersionStatus;

  @Field(() => DateTimeScalar, maybe('When it goes on sale. Null for a draft or a mirrored plan.'))
  effectiveFrom!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it goes off sale, if that is set.'))
  effectiveTo!: Instant | null;

  @Field(() => Boolean, doc('Whether only its subscribers and backends see it. A mirrored plan is private.'))
  isPrivate!: boolean;

  @Field(() => Boolean, doc('Whether customers may subscribe to it, change to it and cancel it themselves.'))
  selfService!: boolean;

  @Field(() => Boolean, doc('Whether every customer with no other plan is on it, while it is active.'))
  isDefault!: boolean;

  @Field(() => Int, maybe('Its place on a pricing page, lowest first.'))
  displayOrder!: number | null;

  @Field(() => String, maybe('The ISO 4217 code of its prices. A mirrored plan may have none.'))
  currency!: string | null;

  @Field(() => DurationScalar, maybe('The billing period. A mirrored plan may have none.'))
  billingCadence!: Duration | null;

  @Field(() => ProRatingConfigObject, maybe('How partial periods are billed. Null for a mirrored plan.'))
  proRatingConfig!: ProRatingConfigObject | null;

  @Field(() => [PlanPhase], doc('In the order in which they run. Empty for a mirrored plan.'))
  phases!: PlanPhase[];

  @Field(() => [SoldAs], doc("The providers' plans whose subscribers are on this one."))
  soldAs!: SoldAs[];

  @Field(() => [PlanAddon], doc('The add-ons that its subscribers can buy.'))
  addons!: PlanAddon[];

  native!: CatalogPlan | null;
  offer!: PlanRow['offer'];
}

export const PlanConnection = connectionOf('Plan', () => Plan);

@ArgsType()
export class PlansArgs extends PageArgs {
  @Field(() => ProviderEnum, maybe('Only plans defined there.'))
  provider?: Origin | null;

  @Field(() => String, maybe('Only versions of this plan.'))
  key?: string | null;

  @Field(
    () => PlanStatusEnum,
    maybe('Only versions with this status. By default, all for backends and ACTIVE for others.'),
  )
  status?: VersionStatus | null;

  @Field(() => String, maybe('Only catalog plans in this currency.'))
  currency?: string | null;
}

@ObjectType(doc('The result of a change to a plan.'))
export class PlanPayload extends Payload {
  @Field(() => Plan, maybe('The version as it is now.'))
  plan?: Plan;
}
