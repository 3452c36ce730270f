import { ArgsType, Field, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { SeatStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../../records/columns.js';
import { MirroredRecord } from '../../records/types.js';
import type { SeatRow } from './tables.js';

const SeatStatusEnum = defineEnum<SeatStatus>('SeatStatus', 'Where a seat is in its life.', {
  PENDING: 'Assigned, and not taken up yet.',
  CLAIMED: 'In use.',
  REVOKED: 'Taken back.',
  UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
});

@ObjectType(
  doc(
    "A place on a subscription or order, given to one person. For an organization's customer, only admins see it.",
  ),
)
export class Seat extends MirroredRecord {
  @Field(() => SeatStatusEnum, doc('Where it is in its life.'))
  status!: SeatStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => String, maybe('Who it is given to.'))
  email?: string | null;

  @Field(() => DateTimeScalar, maybe('When it was taken up.'))
  claimedAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was taken back.'))
  revokedAt?: Instant | null;

  row!: SeatRow;
}

export const SeatConnection = connectionOf('Seat', () => Seat);

@ArgsType()
export class SeatsArgs extends RecordArgs {
  @Field(() => SeatStatusEnum, maybe('Only seats with this status.'))
  status?: SeatStatus | null;
}
