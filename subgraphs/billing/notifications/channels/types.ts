import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import { Setup, SetupInput } from '../setup.js';

@ObjectType(doc('A webhook endpoint of yours that notifications go to.'))
export class NotificationChannel extends Setup {
  @Field(() => String, doc('Where notifications are posted.'))
  url!: string;

  @Field(() => [String], doc('The names of its own headers. Their values are never shown.'))
  headerNames!: string[];
}

export const NotificationChannelConnection = connectionOf('NotificationChannel', () => NotificationChannel);

@InputType()
export abstract class ChannelFields extends SetupInput {
  @Field(() => JsonScalar, maybe('Headers to send with each request, as an object of strings.'))
  headers?: Record<string, string> | null;

  url?: string | null;
}

@InputType(doc('A channel to make.'))
export class NotificationChannelCreateInput extends ChannelFields {
  @Field(() => String, doc('What you call it.'))
  declare name: string;

  @Field(
    () => String,
    doc('An http or https URL. It must lead to a public address, or one that the operator allows.'),
  )
  declare url: string;

  @Field(() => String, maybe('24 to 64 bytes in base64, with or without `whsec_`. A new one by default.'))
  signingSecret?: string | null;
}

@InputType(doc('Changes to a channel. A field that is left out or null stays as it is.'))
export class NotificationChannelUpdateInput extends ChannelFields {
  @Field(() => ID, doc("The channel's id."))
  id!: string;

  @Field(() => String, maybe('What you call it.'))
  declare name?: string | null;

  @Field(() => String, maybe('Its new URL, which pending deliveries use too.'))
  declare url?: string | null;
}

@ObjectType(doc('The result of a mutation of a channel.'))
export class NotificationChannelPayload extends Payload {
  @Field(() => NotificationChannel, maybe('The channel as it is now, or as it was before its deletion.'))
  notificationChannel?: NotificationChannel;
}

@ObjectType(doc('The result of a mutation that gives a channel a signing secret.'))
export class NotificationChannelSecretPayload extends NotificationChannelPayload {
  @Field(() => String, maybe('What the receiver verifies with. It is shown only here.'))
  signingSecret?: string;
}
