import { ArgsType, Field, ID, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { MirroredObject, SearchArgs } from '../base-types.js';

@ObjectType(doc('An email domain that an organization has claimed, for its admins and backends.'))
export class Domain extends MirroredObject {
  @Field(() => String, doc('The domain name.'))
  name!: string;

  @Field(() => Boolean, doc('Whether the organization has proved that it is theirs.'))
  isVerified!: boolean;

  @Field(() => String, maybe("How users with an address there join, in the provider's words."))
  enrollmentMode?: string | null;

  @Field(() => String, maybe('The address that it was verified through.'))
  affiliationEmail?: string | null;

  @Field(() => Int, maybe('How many of its invitations are unanswered.'))
  pendingInvitations?: number | null;

  @Field(() => Int, maybe('How many of its suggestions to join are unanswered.'))
  pendingSuggestions?: number | null;

  organizationId?: string;
}

export const DomainConnection = connectionOf('Domain', () => Domain);

@ArgsType()
export class DomainsArgs extends SearchArgs {
  @Field(() => ID, maybe('Only domains of this organization.'))
  organizationId?: string | null;
}
