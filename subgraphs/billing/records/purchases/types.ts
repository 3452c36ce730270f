import { ArgsType, Field, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { RecordArgs } from '../columns.js';
import { MirroredRecord } from '../types.js';
import type { PurchaseRow, PurchaseStatus } from './tables.js';

const PurchaseStatusEnum = defineEnum<PurchaseStatus>('PurchaseStatus', 'Whether a purchase stands.', {
  UNPAID: 'Its payment has not come, or its invoice was withdrawn.',
  PAID: 'It gives what it bought. It stays so after a partial refund, and while a dispute is open.',
  REFUNDED: 'All of it was paid back.',
  CHARGED_BACK: 'A dispute of its payment was lost.',
});

@ObjectType(doc('One thing that a purchase bought.'))
export class PurchaseItem {
  @Field(() => [String], doc("The provider's own ids for it, as `soldAs` lists them."))
  planRefs!: string[];

  @Field(() => DecimalScalar, doc('How many were bought.'))
  quantity!: DecimalText;

  provider!: Origin;
  row!: PurchaseRow;
}

@ObjectType(doc("A sale with no subscription. For an organization's customer, only admins see it."))
export class Purchase extends MirroredRecord {
  @Field(() => PurchaseStatusEnum, doc('Whether it stands.'))
  status!: PurchaseStatus;

  @Field(() => [PurchaseItem], doc('What it bought.'))
  items!: PurchaseItem[];

  @Field(() => DateTimeScalar, maybe('When it was paid, or else made, if the provider does not say.'))
  paidAt!: Instant | null;

  row!: PurchaseRow;
}

export const PurchaseConnection = connectionOf('Purchase', () => Purchase);

@ArgsType()
export class PurchasesArgs extends RecordArgs {
  @Field(() => PurchaseStatusEnum, maybe('Only purchases with this status.'))
  status?: PurchaseStatus | null;
}
