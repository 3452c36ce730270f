import { Field, InputType, Int } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { EntitlementTypeEnum } from '../../../../platform/pricing/graphql/enums.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { EntitlementType } from '../engine/value.js';
import { EntitlementKeyInput, RecurrenceInput } from '../types.js';

@InputType(doc('A feature to give a customer by hand, on top of whatever else gives it.'))
export class EntitlementCreateInput extends EntitlementKeyInput {
  @Field(
    () => EntitlementTypeEnum,
    doc('`METERED` needs a meter or a credit pool, `COUNTED` neither, and `STATIC` a `config`.'),
  )
  type!: EntitlementType;

  @Field(() => RecurrenceInput, maybe('When usage resets. Without it, it never does by itself.'))
  usagePeriod?: RecurrenceInput | null;

  @Field(() => DecimalScalar, maybe('The allowance of each usage period, the first included.'))
  issueAfterReset?: DecimalText | null;

  @Field(() => Int, maybe("The allowance's place in the burn order, from 1 (the default, first) to 255."))
  issueAfterResetPriority?: number | null;

  @Field(() => Boolean, maybe('Whether access goes on when the balance is spent. False by default.'))
  isSoftLimit?: boolean | null;

  @Field(() => Boolean, maybe("Whether overage is burnt from the next period's balance. False by default."))
  preserveOverageAtReset?: boolean | null;

  @Field(() => DateTimeScalar, maybe('Backdates a metered entitlement, so that usage since then counts.'))
  measureUsageFrom?: Instant | null;

  @Field(
    () => DecimalScalar,
    maybe('How many items a counted entitlement has places for. By default, any number.'),
  )
  limit?: DecimalText | null;

  @Field(() => JsonScalar, maybe('The value of a static entitlement.'))
  config?: unknown;

  @Field(() => DateTimeScalar, maybe('When it ends by itself.'))
  activeTo?: Instant | null;
}

@InputType(doc('The entitlement that `entitlementCreate` gave.'))
export class EntitlementDeleteInput extends EntitlementKeyInput {}

@InputType(doc('A metered entitlement to start a new usage period for.'))
export class EntitlementResetInput extends EntitlementKeyInput {
  @Field(() => Boolean, maybe('Keeps later resets where they were. By default they count from this one.'))
  retainAnchor?: boolean | null;

  @Field(
    () => Boolean,
    maybe("Whether to burn the overage from the new balance. By default, the entitlement's setting."),
  )
  preserveOverage?: boolean | null;

  @Field(
    () => DateTimeScalar,
    maybe('An instant of the current usage period that has passed. Now by default.'),
  )
  effectiveAt?: Instant | null;
}
