import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType, ProviderEnum } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { PaymentStatus } from '../../../../providers/facts/billing.js';
import type { DisputeStatus } from '../../../../providers/facts/disputes.js';
import { RecordArgs } from '../columns.js';
import type { PaymentRow } from './tables.js';

export const PaymentStatusEnum = defineEnum<PaymentStatus>(
  'PaymentStatus',
  'How an attempt to move money went.',
  {
    PENDING: 'Not decided yet.',
    SUCCEEDED: 'The money was moved.',
    FAILED: 'It was declined, or could not be made.',
    CANCELED: 'It was called off.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(doc("Why a payment failed, in the provider's words."))
export class PaymentFailure {
  @Field(() => String, maybe('The kind of failure, such as `card_declined`.'))
  code!: string | null;

  @Field(() => String, maybe("The bank's reason, such as `insufficient_funds`."))
  declineCode!: string | null;
}

@ObjectType(doc('What a payment was made with.'))
export class PaymentMethod {
  @Field(() => String, maybe('The kind, such as `card`.'))
  type!: string | null;

  @Field(() => String, maybe("A card's brand, such as `visa`."))
  brand!: string | null;

  @Field(() => String, maybe("A card's last four digits."))
  last4!: string | null;
}

export const DisputeStatusEnum = defineEnum<DisputeStatus>('DisputeStatus', 'How a dispute stands.', {
  OPEN: 'Not decided yet.',
  WON: 'It is over, and the merchant keeps the money.',
  LOST: 'The money went back to the buyer.',
  UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
});

@ObjectType(doc("A buyer's challenge of a payment at their bank."))
export class Dispute {
  @Field(() => DisputeStatusEnum, doc('How it stands.'))
  status!: DisputeStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus!: string | null;

  @Field(() => MoneyType, maybe('What is disputed.'))
  amount!: Money | null;

  @Field(() => String, maybe("Why, in the provider's words, such as `fraudulent`."))
  reason!: string | null;

  @Field(() => DateTimeScalar, maybe('When it was opened.'))
  createdAt!: Instant | null;
}

@ObjectType(doc("One attempt to collect money. For an organization's customer, only admins see it."))
export class Payment {
  @Field(() => ID, doc('A ULID, or `<provider>:<their id>` if it is mirrored.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Who made the attempt.'))
  provider!: Origin;

  @Field(() => PaymentStatusEnum, doc('How it went.'))
  status!: PaymentStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => MoneyType, doc('What it tried to collect.'))
  amount!: Money;

  @Field(() => String, maybe("What caused it, in the provider's words, such as `checkout` or `recurring`."))
  reason?: string | null;

  @Field(() => PaymentFailure, maybe('Why it failed.'))
  failure?: PaymentFailure | null;

  @Field(() => PaymentMethod, maybe('What it was made with.'))
  method?: PaymentMethod | null;

  @Field(() => DateTimeScalar, maybe('When it was started.'))
  createdAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it succeeded.'))
  paidAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it failed.'))
  failedAt?: Instant | null;

  @Field(() => Dispute, maybe('Its dispute. Of several, a lost one comes first, and then an open one.'))
  dispute?: Dispute | null;

  row!: PaymentRow;
}

export const PaymentConnection = connectionOf('Payment', () => Payment);

@ArgsType()
export class PaymentsArgs extends RecordArgs {
  @Field(() => PaymentStatusEnum, maybe('Only payments with this status.'))
  status?: PaymentStatus | null;
}
