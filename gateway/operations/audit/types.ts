import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { ActorType, AuditOutcome, Resource } from '../../../platform/subgraph/audit/tables.js';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';

const ActorTypeEnum = defineEnum<ActorType>('AuditActorType', 'The kind of credential behind an action.', {
  ANONYMOUS: 'None, or one that was refused.',
  USER: "A user's token.",
  PORTAL_TOKEN: "A customer's portal token.",
  SERVICE_KEY: "A backend's service key.",
  ADMIN: 'The admin key, or the command working on the database.',
});

const OutcomeEnum = defineEnum<AuditOutcome>('AuditOutcome', 'How an action ended.', {
  SUCCEEDED: 'It was carried out.',
  REJECTED: 'Its input was at fault, or the state did not allow it.',
  DENIED: 'The actor was not allowed to do it.',
  FAILED: 'Tollgraph could not finish it.',
});

@ObjectType(doc('Who did something.'))
export class AuditActor {
  @Field(() => ActorTypeEnum, doc('The kind of credential.'))
  type!: ActorType;

  @Field(() => ID, maybe('The id of the user, the service key or the portal token, or `admin`.'))
  id!: string | null;

  @Field(() => String, maybe('The customer that a portal token stood for.'))
  customerKey!: string | null;

  @Field(() => ID, maybe("Who was acting as the user, from the token's `act` claim."))
  impersonatorId!: string | null;
}

@ObjectType(doc('Something that an action named or made.'))
export class AuditResource implements Resource {
  @Field(() => String, doc('Its kind, such as `customer` or `apiKey`.'))
  type!: string;

  @Field(() => ID, doc('Its id or key.'))
  id!: string;
}

@ObjectType(doc('One mutation, or one command that writes, whether or not it succeeded.'))
export class AuditEntry {
  @Field(() => ID, doc('A ULID.'))
  id!: string;

  @Field(() => DateTimeScalar, doc('When it ended, in real time.'))
  occurredAt!: Instant;

  @Field(() => String, doc('The name of the mutation, or a command such as `tollgraph rebuild`.'))
  action!: string;

  @Field(() => AuditActor, doc('Who did it.'))
  actor!: AuditActor;

  @Field(() => [AuditResource], doc('What it named or made, up to 20.'))
  resources!: Resource[];

  @Field(() => OutcomeEnum, doc('How it ended.'))
  outcome!: AuditOutcome;

  @Field(() => [String], doc('The codes of its errors, such as `NOT_FOUND`.'))
  errorCodes!: string[];

  @Field(() => String, doc("The id of the request or socket, as in the server's log."))
  requestId!: string;

  @Field(() => String, maybe('The IP address that it came from.'))
  address!: string | null;

  @Field(() => String, maybe('The `User-Agent` header, cut to 512 characters.'))
  userAgent!: string | null;
}

export const AuditEntryConnection = connectionOf('AuditEntry', () => AuditEntry);

@ArgsType()
export class AuditEntriesArgs extends PageArgs {
  @Field(() => String, maybe('Only this action.'))
  action?: string | null;

  @Field(() => OutcomeEnum, maybe('Only actions that ended so.'))
  outcome?: AuditOutcome | null;

  @Field(() => ActorTypeEnum, maybe('Only actions with this kind of credential.'))
  actorType?: ActorType | null;

  @Field(() => ID, maybe("Only this actor's actions."))
  actorId?: string | null;

  @Field(() => ID, maybe('Only what this person did as other users.'))
  impersonatorId?: string | null;

  @Field(() => ID, maybe('Only actions on the resource with this id or key.'))
  resourceId?: string | null;

  @Field(() => String, maybe('Only the actions of this request.'))
  requestId?: string | null;

  @Field(() => DateTimeScalar, maybe('Only actions at or after this instant.'))
  from?: Instant | null;

  @Field(() => DateTimeScalar, maybe('Only actions before this instant.'))
  to?: Instant | null;
}
