import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { GrantTerms, Recurrence } from '../engine/timeline.js';
import { EntitlementKeyInput, RecurrenceInput, RecurrenceType } from '../types.js';

export type GrantStatus = 'SCHEDULED' | 'ACTIVE' | 'EXPIRED' | 'VOIDED';

export const GrantStatusEnum = defineEnum<GrantStatus>('GrantStatus', 'Where a grant is in its life.', {
  SCHEDULED: 'It takes effect in the future.',
  ACTIVE: 'In effect, whether or not anything is left of it.',
  EXPIRED: 'Past its `expiresAt`.',
  VOIDED: 'Taken back.',
});

@ObjectType(doc("A top-up of one customer's balance of one feature. It outlives changes of plan."))
export class Grant {
  @Field(() => ID, doc('A ULID.'))
  id!: string;

  @Field(() => String, doc("The feature's key."))
  featureKey!: string;

  @Field(() => GrantStatusEnum, doc('Where it is in its life now.'))
  status!: GrantStatus;

  @Field(() => DecimalScalar, doc('What it brings.'))
  amount!: DecimalText;

  @Field(
    () => Int,
    doc('The lowest number is burnt first, then the soonest expiry, then allowances, then the oldest.'),
  )
  priority!: number;

  @Field(() => DateTimeScalar, doc('When it takes effect.'))
  effectiveAt!: Instant;

  @Field(() => DateTimeScalar, maybe('When what is left of it is lost.'))
  expiresAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was taken back.'))
  voidedAt!: Instant | null;

  @Field(() => DecimalScalar, doc('The least that is left of it after a reset.'))
  minRollover!: DecimalText;

  @Field(() => DecimalScalar, doc('The most that is left of it after a reset.'))
  maxRollover!: DecimalText;

  @Field(() => RecurrenceType, maybe('When it goes back to its full amount.'))
  recurrence!: Recurrence | null;

  @Field(() => DateTimeScalar, maybe('When it will next go back to its full amount.'))
  nextRecurrenceAt!: Instant | null;

  @Field(() => JsonScalar, maybe('Your own notes. For backends only.'))
  metadata!: unknown;

  @Field(() => DateTimeScalar, doc('When it was made.'))
  createdAt!: Instant;

  customerKey!: string;
  bought?: GrantTerms['bought'];
}

export const GrantConnection = connectionOf('Grant', () => Grant);

@InputType(doc('A top-up of a metered entitlement, whatever that comes from.'))
export class GrantCreateInput extends EntitlementKeyInput {
  @Field(() => DecimalScalar, doc('More than 0.'))
  amount!: DecimalText;

  @Field(() => Int, maybe('From 1 (the default, burnt first) to 255.'))
  priority?: number | null;

  @Field(() => DateTimeScalar, maybe('Now by default. Not before the current usage period.'))
  effectiveAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('By default it never expires.'))
  expiresAt?: Instant | null;

  @Field(() => DecimalScalar, maybe('The least that is left of it after a reset. 0 by default.'))
  minRollover?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('The most that is left of it after a reset. By default, its amount.'))
  maxRollover?: DecimalText | null;

  @Field(() => RecurrenceInput, maybe('When it goes back to its full amount, whatever the resets.'))
  recurrence?: RecurrenceInput | null;

  @Field(() => JsonScalar, maybe('Your own notes, such as an order number.'))
  metadata?: unknown;

  @Field(
    () => String,
    maybe('A repeat for this customer and feature gives the first grant, and makes no other.'),
  )
  idempotencyKey?: string | null;
}

@ObjectType(doc('The result of a change to a grant.'))
export class GrantPayload extends Payload {
  @Field(() => Grant, maybe('The grant as it is now.'))
  grant?: Grant | null;
}
