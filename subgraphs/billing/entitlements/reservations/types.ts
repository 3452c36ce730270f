import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, DurationScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { Entitlement, EntitlementKeyInput } from '../types.js';

export type ReservationStatus = 'HELD' | 'SETTLED' | 'EXPIRED';

const ReservationStatusEnum = defineEnum<ReservationStatus>(
  'ReservationStatus',
  'Where a reservation is in its life.',
  {
    HELD: 'Its amount is kept from other spends.',
    SETTLED: 'The real amount has been recorded as usage.',
    EXPIRED: 'It holds nothing any more, and can still be settled.',
  },
);

@ObjectType(doc('An amount that is set aside for work whose cost is known only afterwards.'))
export class Reservation {
  @Field(() => ID, doc('What `reservationSettle` takes.'))
  id!: string;

  @Field(() => String, doc("The feature's key."))
  featureKey!: string;

  @Field(() => ReservationStatusEnum, doc('Where it is in its life now.'))
  status!: ReservationStatus;

  @Field(() => DecimalScalar, doc("What was reserved, in the feature's own units."))
  amount!: DecimalText;

  @Field(() => DecimalScalar, maybe('What was really used. Null until it is settled.'))
  settledAmount!: DecimalText | null;

  @Field(() => DateTimeScalar, doc('When it was made.'))
  createdAt!: Instant;

  @Field(() => DateTimeScalar, doc('When it frees itself, unless it has been settled.'))
  expiresAt!: Instant;
}

export const ReservationConnection = connectionOf('Reservation', () => Reservation);

@InputType(doc('An amount of a feature to hold, if the customer may spend it.'))
export class EntitlementReserveInput extends EntitlementKeyInput {
  @Field(
    () => DecimalScalar,
    doc('The most that the work should use: more than 0, and whole on a COUNT meter.'),
  )
  amount!: DecimalText;

  @Field(
    () => String,
    doc('A repeat for this customer and feature gets the first answer, and holds no more.'),
  )
  idempotencyKey!: string;

  @Field(() => DurationScalar, maybe('How long to hold it: 15 minutes by default, and a day at most.'))
  expiresIn?: Duration | null;
}

@ObjectType(doc('The result of `entitlementReserve`.'))
export class EntitlementReservePayload extends Payload {
  allowed?: boolean;

  @Field(() => Reservation, maybe('Null if it was not allowed.'))
  reservation?: Reservation | null;

  @Field(() => Entitlement, maybe('The entitlement just after the decision. For a repeat, as it is now.'))
  entitlement?: Entitlement | null;
}

@InputType(doc('What the work behind a reservation has really used.'))
export class ReservationSettleInput {
  @Field(() => ID, doc("The reservation's id."))
  id!: string;

  @Field(() => DecimalScalar, doc('It may be more than was reserved. 0 gives all of it back.'))
  amount!: DecimalText;
}

@ObjectType(doc('The result of `reservationSettle`.'))
export class ReservationSettlePayload extends Payload {
  @Field(() => Reservation, maybe('The settled reservation.'))
  reservation?: Reservation | null;

  @Field(() => Entitlement, maybe('The entitlement just after the settlement. For a repeat, as it is now.'))
  entitlement?: Entitlement | null;
}
