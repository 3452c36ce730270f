import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { MessageChannel, WaitlistStatus } from '../../../providers/facts/identity.js';
import { MirroredObject, SearchArgs } from '../base-types.js';

const WaitlistStatusEnum = defineEnum<WaitlistStatus>(
  'WaitlistStatus',
  'How far a waitlist entry has come.',
  {
    PENDING: 'Waiting.',
    INVITED: 'Invited to sign up.',
    COMPLETED: 'Signed up.',
    REJECTED: 'Turned down.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(doc('Someone who asked for access. For backends.'))
export class WaitlistEntry extends MirroredObject {
  @Field(() => String, maybe('Their address. Null once they have been erased.'))
  email?: string | null;

  @Field(() => WaitlistStatusEnum, doc('How far the entry has come.'))
  status!: WaitlistStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string;

  @Field(() => Boolean, maybe('Whether the provider is working on the entry and allows no change.'))
  isLocked?: boolean | null;

  @Field(() => DateTimeScalar, maybe('When they were invited.'))
  invitedAt?: Instant | null;
}

export const WaitlistEntryConnection = connectionOf('WaitlistEntry', () => WaitlistEntry);

@ArgsType()
export class WaitlistArgs extends SearchArgs {
  @Field(() => WaitlistStatusEnum, maybe('Only entries with this status.'))
  status?: WaitlistStatus | null;
}

const MessageChannelEnum = defineEnum<MessageChannel>('MessageChannel', 'How a message travels.', {
  EMAIL: 'By email.',
  SMS: 'By SMS.',
});

@ObjectType(doc('The record of an email or SMS, without its subject or content. For backends.'))
export class Message extends MirroredObject {
  @Field(() => MessageChannelEnum, doc('How it travelled.'))
  channel!: MessageChannel;

  @Field(() => String, maybe('The address or number that it went to. Null once its owner has been erased.'))
  recipient?: string | null;

  @Field(() => String, maybe('The template, such as `verification_code`.'))
  template?: string | null;

  @Field(() => String, maybe("Its status when it was made, in the provider's words."))
  status?: string | null;

  @Field(() => Boolean, maybe('Whether the provider sent it, rather than leaving that to you.'))
  deliveredByProvider?: boolean | null;

  userId?: string | null;
}

export const MessageConnection = connectionOf('Message', () => Message);

@ArgsType()
export class MessagesArgs extends SearchArgs {
  @Field(() => MessageChannelEnum, maybe('Only messages on this channel.'))
  channel?: MessageChannel | null;

  @Field(() => ID, maybe('Only messages to this user.'))
  userId?: string | null;
}
