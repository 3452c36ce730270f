import { Field, ID, ObjectType } from 'type-graphql';
import { doc, Entity, InternalType } from '../../../platform/subgraph/decorators.js';

/** Billing owns customers. Identity adds who each one is. */
@Entity('Customer', 'key')
export class Customer {
  @Field(() => String)
  key!: string;
}

/** It has no data of its own: every field follows from the caller. */
@ObjectType(doc('Who is calling.'))
export class Viewer {}

@InternalType('PayerIdentity', 'The name and email of a user or an organization.')
export class PayerIdentity {
  @Field(() => ID)
  id!: string;

  @Field(() => String, { nullable: true })
  name!: string | null;

  @Field(() => String, { nullable: true })
  email!: string | null;
}

@InternalType('OrganizationRole', "A user's role in one organization.")
export class OrganizationRole {
  @Field(() => ID)
  organizationId!: string;

  @Field(() => String)
  role!: string;
}

@InternalType('UserStanding', "What the mirror knows that a user's token may not.")
export class UserStanding {
  /** Banned or deleted. */
  @Field(() => Boolean)
  isBarred!: boolean;

  @Field(() => Boolean)
  sessionIsClosed!: boolean;

  @Field(() => [OrganizationRole])
  roles!: OrganizationRole[];

  /** The organization that the token claims is deleted, or the user has been removed from it. */
  @Field(() => Boolean)
  claimIsVoid!: boolean;
}
