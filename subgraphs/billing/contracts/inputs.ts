import { Field, ID, InputType, Int } from 'type-graphql';
import { AnnotatedInput, CustomPlanInput } from '../../../platform/pricing/graphql/plan-inputs.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import { IDEMPOTENCY_KEY_DOC } from '../customers/idempotency/once.js';
import type { Timing } from './lifecycle/timing.js';

const TimingEnum = defineEnum<Timing>(
  'Timing',
  'When something that is asked of a subscription takes effect.',
  {
    IMMEDIATE: 'Now. Flat fees are prorated.',
    NEXT_BILLING_CYCLE:
      'At the end of the current billing period, or of a later one if a fee was paid in advance until then.',
  },
);

const TIMING_DOC = maybe('IMMEDIATE by default.');
const EFFECTIVE_AT_DOC = maybe('Instead of `timing`: the end of this billing period, or of a later one.');
const PLAN_KEY_DOC = doc('The key of a published plan.');
const PLAN_VERSION_DOC = maybe('Refuses the request unless this is the version on sale.');
const COUPON_CODE = 'The code of a coupon to redeem, in any letter case. It replaces any other.';
const CUSTOM_PLAN_DOC = doc('A plan for this subscription alone.');

/** What every way of starting a subscription takes. */
@InputType()
export abstract class OpeningInput extends AnnotatedInput {
  @Field(() => String, maybe("The plan's name by default."))
  name?: string | null;

  @Field(() => String, maybe('The key of the phase to start in. Earlier phases are skipped.'))
  startingPhase?: string | null;

  @Field(
    () => DateTimeScalar,
    maybe(
      'Periods are counted from here. By default it is the start, or the anchor of the subscription that is replaced.',
    ),
  )
  billingAnchor?: Instant | null;

  @Field(() => Int, maybe('How many seats. By default 1, or those of the subscription that is replaced.'))
  quantity?: number | null;

  @Field(() => String, maybe(COUPON_CODE))
  couponCode?: string | null;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@InputType()
export abstract class StartInput extends OpeningInput {
  @Field(() => String, doc('Who subscribes. The customer is made if it does not exist.'))
  customerKey!: string;

  @Field(() => DateTimeScalar, maybe('Now by default. It can be up to 2 minutes in the past.'))
  startsAt?: Instant | null;
}

@InputType(
  doc('A subscription to a published plan. Customers give only the keys, `quantity` and `couponCode`.'),
)
export class SubscriptionCreateInput extends StartInput {
  @Field(() => String, PLAN_KEY_DOC)
  planKey!: string;

  @Field(() => Int, PLAN_VERSION_DOC)
  planVersion?: number | null;
}

@InputType(doc('A subscription to a plan that is not in the catalog.'))
export class SubscriptionCreateCustomInput extends StartInput {
  @Field(() => CustomPlanInput, CUSTOM_PLAN_DOC)
  customPlan!: CustomPlanInput;
}

@InputType()
export abstract class ReplacementInput extends OpeningInput {
  @Field(() => ID, doc('The subscription to replace.'))
  id!: string;

  @Field(() => TimingEnum, TIMING_DOC)
  timing?: Timing | null;

  @Field(() => DateTimeScalar, EFFECTIVE_AT_DOC)
  effectiveAt?: Instant | null;
}

@InputType(
  doc(
    'A change to another published plan. Customers give only `id`, `timing`, `keepAddons`, `quantity`, `couponCode` and the keys.',
  ),
)
export class SubscriptionChangeInput extends ReplacementInput {
  @Field(() => String, PLAN_KEY_DOC)
  planKey!: string;

  @Field(() => Int, PLAN_VERSION_DOC)
  planVersion?: number | null;

  @Field(
    () => ID,
    maybe("One of the plan's offers from the same provider. By default the one of the same cadence."),
  )
  offerId?: string | null;

  @Field(() => Boolean, maybe('Keeps the add-ons that the new plan offers too. By default they all end.'))
  keepAddons?: boolean | null;
}

@InputType(doc('A change to a plan that is not in the catalog.'))
export class SubscriptionChangeCustomInput extends ReplacementInput {
  @Field(() => CustomPlanInput, CUSTOM_PLAN_DOC)
  customPlan!: CustomPlanInput;
}

@InputType(doc('A change to a later version of the same plan. It keeps the seats and the add-ons.'))
export class SubscriptionMigrateInput extends ReplacementInput {
  @Field(() => Int, maybe('An active or archived version. The active one by default.'))
  targetVersion?: number | null;
}

/** Something that is asked of a running subscription. */
@InputType()
export abstract class TimedInput {
  @Field(() => ID, doc('The subscription.'))
  id!: string;

  @Field(() => TimingEnum, TIMING_DOC)
  timing?: Timing | null;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@InputType(doc('A subscription to end.'))
export class SubscriptionCancelInput extends TimedInput {
  @Field(() => DateTimeScalar, EFFECTIVE_AT_DOC)
  effectiveAt?: Instant | null;
}

@InputType(doc("How many of one of its plan's add-ons a subscription has."))
export class SubscriptionAddonSetInput extends TimedInput {
  @Field(() => String, doc('The key of the add-on.'))
  addonKey!: string;

  @Field(() => Int, maybe('The new total, which is 1 by default. 0 removes the add-on.'))
  quantity?: number | null;
}

@InputType(doc('How many seats a subscription has.'))
export class SubscriptionQuantitySetInput extends TimedInput {
  @Field(() => Int, doc('The new total. It replaces any number that is scheduled.'))
  quantity!: number;
}

@InputType(doc('A coupon for a running subscription.'))
export class SubscriptionCouponRedeemInput {
  @Field(() => ID, doc('The subscription.'))
  id!: string;

  @Field(() => String, doc(COUPON_CODE))
  couponCode!: string;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}
