import { ArgsType, Field, ID, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, EntityStub, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, DurationScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType, PeriodType, ProviderEnum } from '../../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { SubscriptionStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../columns.js';
import type { SubscriptionRow } from './tables.js';

export const SubscriptionStatusEnum = defineEnum<SubscriptionStatus>(
  'SubscriptionStatus',
  'Where a subscription is in its life.',
  {
    SCHEDULED: 'It starts in the future.',
    INCOMPLETE: 'Its first payment has not gone through.',
    TRIALING: 'In a trial. Grants access.',
    ACTIVE: 'Running, even if a cancellation is scheduled. Grants access.',
    PAST_DUE: 'A payment failed. Grants access for the grace period.',
    PAUSED: 'Stopped for now.',
    ENDED: 'Over.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@EntityStub('Plan', 'id')
export class Plan {
  @Field(() => ID)
  id!: string;
}

@ObjectType()
abstract class WithLifecycle {
  @Field(() => ID, doc('A ULID, or `<provider>:<their id>` if it is mirrored.'))
  id!: string;

  @Field(() => SubscriptionStatusEnum, doc('Where it is in its life now.'))
  status!: SubscriptionStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus!: string | null;

  @Field(() => Boolean, doc('Whether the customer may use what it buys now. Check this, not the status.'))
  grantsAccess!: boolean;

  @Field(() => DateTimeScalar, maybe('When it started.'))
  startedAt!: Instant | null;

  @Field(() => PeriodType, maybe('The latest billing period.'))
  currentPeriod!: Period | null;

  @Field(() => DateTimeScalar, maybe('When its trial ends.'))
  trialEndsAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When its payment became overdue.'))
  pastDueAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When its cancellation was asked for.'))
  canceledAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it ended or will end. Null while it renews.'))
  endsAt!: Instant | null;
}

@ObjectType(doc('One thing that a subscription buys.'))
export class SubscriptionItem extends WithLifecycle {
  @Field(
    () => DecimalScalar,
    maybe('How many are bought, such as seats. Null where there is no count or no limit.'),
  )
  quantity!: DecimalText | null;

  @Field(
    () => MoneyType,
    maybe('The fixed price of the whole item for each `billingCadence`, where it is known.'),
  )
  price!: Money | null;

  @Field(() => DurationScalar, maybe('How often it is billed.'))
  billingCadence!: Duration | null;

  provider!: Origin;
  subscriptionId!: string;
  planRefs!: string[];
  planId?: string | null;
}

@Entity('BillingSubscription', 'id', "A customer's subscription, whoever takes the money.")
export class BillingSubscription extends WithLifecycle {
  @Field(() => ProviderEnum, doc('Who bills it.'))
  provider!: Origin;

  @Field(() => DateTimeScalar, maybe('When it is next billed. Null if it is free, or ends before then.'))
  nextPaymentAt!: Instant | null;

  @Field(
    () => Int,
    maybe('How many seats it has now. A mirrored one has the quantity of its main item, if any.'),
  )
  quantity!: number | null;

  @Field(() => [SubscriptionItem], doc('What it buys, has bought and is about to buy.'))
  items!: SubscriptionItem[];

  @Field(
    () => Boolean,
    doc('Whether the merchant has paused the collection of its payments at the provider.'),
  )
  isCollectionPaused!: boolean;

  /** What its provider says that the next payment will be. */
  statedPayment!: Money | null;
  mainItem!: SubscriptionItem | undefined;
  row!: SubscriptionRow;
}

export const BillingSubscriptionConnection = connectionOf('BillingSubscription', () => BillingSubscription);

@ArgsType()
export class SubscriptionsArgs extends RecordArgs {
  @Field(() => SubscriptionStatusEnum, maybe('Only subscriptions with this status.'))
  status?: SubscriptionStatus | null;
}
