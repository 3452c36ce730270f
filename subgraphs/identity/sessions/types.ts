import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { SessionStatus } from '../../../providers/facts/identity.js';
import { MirroredObject } from '../base-types.js';

const SessionStatusEnum = defineEnum<SessionStatus>('SessionStatus', 'Where a session is in its life.', {
  PENDING: 'Signed in, with a required step still to do.',
  ACTIVE: 'Signed in.',
  ENDED: 'The user signed out.',
  EXPIRED: 'Its time ran out.',
  REMOVED: 'The user signed out and removed it from their device.',
  REVOKED: 'It was ended from elsewhere.',
  ABANDONED: 'It was left unused for too long.',
  REPLACED: 'Another session took its place.',
  UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
});

@ObjectType(doc('Where a session was last used from.'))
export class SessionActivity {
  @Field(() => String, maybe('The kind of device.'))
  deviceType!: string | null;

  @Field(() => Boolean, maybe('Whether the device is mobile.'))
  isMobile!: boolean | null;

  @Field(() => String, maybe("The browser's name."))
  browserName!: string | null;

  @Field(() => String, maybe("The browser's version."))
  browserVersion!: string | null;

  @Field(() => String, maybe('The IP address.'))
  ipAddress!: string | null;

  @Field(() => String, maybe('The city of the IP address.'))
  city!: string | null;

  @Field(() => String, maybe('The country of the IP address.'))
  country!: string | null;
}

@ObjectType(doc('One sign-in of a user. Only that user and backends see it.'))
export class Session extends MirroredObject {
  @Field(
    () => SessionStatusEnum,
    doc('Where it is in its life. It turns `EXPIRED` at `expiresAt`, with no event.'),
  )
  status!: SessionStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string;

  @Field(() => String, maybe('The browser or app that holds it.'))
  clientId?: string | null;

  @Field(() => String, maybe('Who is acting as the user, if anyone.'))
  impersonatorId?: string | null;

  @Field(() => SessionActivity, maybe('Where it was last used from.'))
  latestActivity?: SessionActivity | null;

  @Field(() => DateTimeScalar, maybe('When it was last used.'))
  lastActiveAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it expires.'))
  expiresAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When the provider will abandon it.'))
  abandonsAt?: Instant | null;

  userId?: string;
  activeOrganizationId?: string | null;
}

export const SessionConnection = connectionOf('Session', () => Session);

@ArgsType()
export class UserSessionsArgs extends PageArgs {
  @Field(() => SessionStatusEnum, maybe('Only sessions with this status.'))
  status?: SessionStatus | null;
}

@ArgsType()
export class SessionsArgs extends UserSessionsArgs {
  @Field(() => ID, maybe("Only this user's sessions."))
  userId?: string | null;
}
