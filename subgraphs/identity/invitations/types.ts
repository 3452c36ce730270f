import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { InvitationStatus } from '../../../providers/facts/identity.js';
import { ObjectWithMetadata, SearchArgs } from '../base-types.js';

const InvitationStatusEnum = defineEnum<InvitationStatus>(
  'InvitationStatus',
  'What became of an invitation.',
  {
    PENDING: 'Not answered yet.',
    ACCEPTED: 'The invitee joined.',
    REVOKED: 'It was withdrawn.',
    EXPIRED: 'Its time ran out.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(
  doc('An invitation to join an organization, for its admins and backends. Its link is never stored.'),
)
export class Invitation extends ObjectWithMetadata {
  @Field(() => String, maybe('Where it was sent. Null once the invitee has been erased.'))
  email?: string | null;

  @Field(() => String, maybe('The key of the role that it offers.'))
  role?: string | null;

  @Field(() => String, maybe("The role's display name."))
  roleName?: string | null;

  @Field(
    () => InvitationStatusEnum,
    doc('What became of it. It turns `EXPIRED` at `expiresAt`, with no event.'),
  )
  status!: InvitationStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string;

  @Field(() => DateTimeScalar, maybe('When it stops working.'))
  expiresAt?: Instant | null;

  organizationId?: string;
  acceptedByUserId?: string | null;
}

export const InvitationConnection = connectionOf('Invitation', () => Invitation);

@ArgsType()
export class OrganizationInvitationsArgs extends SearchArgs {
  @Field(() => InvitationStatusEnum, maybe('Only invitations with this status.'))
  status?: InvitationStatus | null;
}

@ArgsType()
export class InvitationsArgs extends OrganizationInvitationsArgs {
  @Field(() => ID, maybe('Only invitations to this organization.'))
  organizationId?: string | null;
}
