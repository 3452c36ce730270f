import { ArgsType, Field, ID, Int, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Attempt, DeliveryStatus } from './tables.js';

const StatusEnum = defineEnum<DeliveryStatus>(
  'NotificationDeliveryStatus',
  'How far a notification has got on one channel.',
  {
    PENDING: 'It is being sent, or waits for its next attempt.',
    SUCCEEDED: 'The receiver answered with a 2xx status.',
    FAILED: 'Its attempts are used up, or its channel was deleted.',
  },
);

@ObjectType(doc('One request to a receiver.'))
export class NotificationAttempt implements Attempt {
  @Field(() => DateTimeScalar, doc('When it began, in real time.'))
  startedAt!: Instant;

  @Field(() => Int, doc('How long it took, in milliseconds.'))
  durationMs!: number;

  @Field(() => Boolean, doc('Whether the status was 2xx.'))
  succeeded!: boolean;

  @Field(() => Int, maybe("The answer's HTTP status."))
  statusCode!: number | null;

  @Field(() => String, maybe("The first 1,024 bytes of the answer's body."))
  responseBody!: string | null;

  @Field(() => String, maybe('What went wrong, where the status does not tell.'))
  error!: string | null;
}

@ObjectType(doc("A notification's way to one channel."))
export class NotificationDelivery {
  @Field(() => StatusEnum, doc('How far it has got.'))
  status!: DeliveryStatus;

  @Field(() => DateTimeScalar, maybe('When it is tried next, in real time.'))
  nextAttemptAt!: Instant | null;

  @Field(() => [NotificationAttempt], doc('Its last 50 attempts, oldest first.'))
  attempts!: Attempt[];

  channelId!: string;
}

@ObjectType(doc('One message that a rule has made.'))
export class Notification {
  @Field(() => ID, doc('A ULID. It is the `webhook-id` of every attempt.'))
  id!: string;

  @Field(() => String, doc('The type of its event, such as `invoice.paid`.'))
  type!: string;

  @Field(() => Boolean, doc('Whether it was asked for as a test.'))
  isTest!: boolean;

  @Field(() => DateTimeScalar, doc('When it was made, in real time.'))
  createdAt!: Instant;

  @Field(() => JsonScalar, doc('The body that receivers get.'))
  payload!: unknown;

  ruleId!: string | null;
  customerKey!: string | null;
}

export const NotificationConnection = connectionOf('Notification', () => Notification);

@ArgsType()
export class NotificationsArgs extends PageArgs {
  @Field(() => ID, maybe("Only this rule's."))
  ruleId?: string | null;

  @Field(() => ID, maybe('Only those to this channel.'))
  channelId?: string | null;

  @Field(() => StatusEnum, maybe('Only those with a delivery in this status.'))
  status?: DeliveryStatus | null;

  @Field(() => String, maybe('Only those about this customer.'))
  customerKey?: string | null;

  @Field(() => String, maybe('Only those of this event type.'))
  type?: string | null;

  @Field(() => DateTimeScalar, maybe('Only those made at or after this instant.'))
  from?: Instant | null;

  @Field(() => DateTimeScalar, maybe('Only those made before this instant.'))
  to?: Instant | null;
}

@ObjectType(doc('The result of a mutation that queues a notification.'))
export class NotificationPayload extends Payload {
  @Field(() => Notification, maybe('The notification. Its deliveries are made after this answer.'))
  notification?: Notification;
}
