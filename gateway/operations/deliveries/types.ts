import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import type { DeliverySource } from '../../../platform/runtime/inbox/tables.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { Payload, ProviderEnum } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';

export type DeliveryStatus = 'PENDING' | 'APPLIED' | 'IGNORED' | 'FAILED';

const DeliveryStatusEnum = defineEnum<DeliveryStatus>('DeliveryStatus', 'What became of a delivery.', {
  PENDING: 'Stored, and not yet taken by every subgraph.',
  APPLIED: 'Taken by every subgraph, even if it was stale and changed nothing.',
  IGNORED: 'Its event type means nothing to this version.',
  FAILED: "It can't be applied. See `error`. It holds up nothing else, and can be replayed.",
});

const DeliverySourceEnum = defineEnum<DeliverySource>('DeliverySource', 'How a delivery reached the inbox.', {
  WEBHOOK: 'The provider sent it.',
  FETCH: "Tollgraph fetched it from the provider's API.",
});

@ObjectType(doc("A provider's message, as stored in the inbox."))
export class WebhookDelivery {
  @Field(() => ID, doc("Tollgraph's id for it."))
  id!: string;

  @Field(() => ProviderEnum, doc('Who it is from.'))
  provider!: Origin;

  @Field(() => DeliverySourceEnum, doc('How it reached the inbox.'))
  source!: DeliverySource;

  @Field(() => String, doc("The provider's id for it, by which repeats are told."))
  messageId!: string;

  @Field(() => String, maybe("The provider's event type."))
  type!: string | null;

  @Field(() => DeliveryStatusEnum, doc('What became of it.'))
  status!: DeliveryStatus;

  @Field(() => String, maybe('Why it failed, with the field at fault.'))
  error!: string | null;

  @Field(() => DateTimeScalar, doc('When it first arrived, in real time.'))
  receivedAt!: Instant;

  @Field(() => JsonScalar, doc("Its body, without secrets or deleted users' personal data."))
  payload!: unknown;
}

export const WebhookDeliveryConnection = connectionOf('WebhookDelivery', () => WebhookDelivery);

@ArgsType()
export class DeliveriesArgs extends PageArgs {
  @Field(() => ProviderEnum, maybe('Only deliveries from this provider.'))
  provider?: Origin | null;

  @Field(() => DeliveryStatusEnum, maybe('Only deliveries with this status.'))
  status?: DeliveryStatus | null;

  @Field(() => String, maybe('Only deliveries of this event type.'))
  type?: string | null;

  @Field(() => String, maybe('Only the delivery that the provider knows by this id.'))
  messageId?: string | null;

  @Field(() => DateTimeScalar, maybe('Only deliveries that arrived at or after this instant.'))
  receivedFrom?: Instant | null;

  @Field(() => DateTimeScalar, maybe('Only deliveries that arrived before this instant.'))
  receivedTo?: Instant | null;
}

@ObjectType(doc('The result of `webhookDeliveryReplay`.'))
export class WebhookDeliveryReplayPayload extends Payload {
  @Field(() => WebhookDelivery, maybe('The delivery, as it stands after being queued again.'))
  delivery?: WebhookDelivery | null;
}
