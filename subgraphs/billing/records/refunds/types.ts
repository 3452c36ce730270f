import { ArgsType, Field, ObjectType } from 'type-graphql';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { MoneyType } from '../../../../platform/subgraph/shared-types.js';
import type { PaymentStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../columns.js';
import { PaymentStatusEnum } from '../payments/types.js';
import { MirroredRecord } from '../types.js';
import type { RefundRow } from './tables.js';

@ObjectType(doc("Money paid back. For an organization's customer, only admins see it."))
export class Refund extends MirroredRecord {
  @Field(() => PaymentStatusEnum, doc('Where it is in its life.'))
  status!: PaymentStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => MoneyType, doc('What is paid back, with tax.'))
  amount!: Money;

  @Field(() => MoneyType, maybe('The tax in the amount.'))
  tax?: Money | null;

  @Field(() => String, maybe("Why, in the provider's words."))
  reason?: string | null;

  row!: RefundRow;
}

export const RefundConnection = connectionOf('Refund', () => Refund);

@ArgsType()
export class RefundsArgs extends RecordArgs {
  @Field(() => PaymentStatusEnum, maybe('Only refunds with this status.'))
  status?: PaymentStatus | null;
}
