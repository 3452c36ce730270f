import { ArgsType, Field, ObjectType } from 'type-graphql';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { CheckoutStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../../records/columns.js';
import { MirroredRecord } from '../../records/types.js';
import type { CheckoutRow } from './tables.js';

export const CheckoutStatusEnum = defineEnum<CheckoutStatus>(
  'CheckoutStatus',
  'Where a checkout is in its life.',
  {
    OPEN: 'Waiting for the customer.',
    PROCESSING: 'Submitted, and waiting for the payment.',
    COMPLETED: 'It went through.',
    FAILED: 'Its payment failed for good.',
    CANCELED: 'It was called off.',
    EXPIRED: 'It was left unfinished.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(doc("A visit to a provider's payment page. For an organization's customer, only admins see it."))
export class Checkout extends MirroredRecord {
  @Field(() => CheckoutStatusEnum, doc('Where it is in its life.'))
  status!: CheckoutStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => MoneyType, maybe('What it comes to.'))
  total?: Money | null;

  @Field(() => DateTimeScalar, maybe('When it can no longer be finished.'))
  expiresAt?: Instant | null;

  @Field(() => [String], doc("The provider's own ids for what is being bought, as `soldAs` lists them."))
  planRefs!: string[];

  row!: CheckoutRow;
}

export const CheckoutConnection = connectionOf('Checkout', () => Checkout);

@ArgsType()
export class CheckoutsArgs extends RecordArgs {
  @Field(() => CheckoutStatusEnum, maybe('Only checkouts with this status.'))
  status?: CheckoutStatus | null;
}
