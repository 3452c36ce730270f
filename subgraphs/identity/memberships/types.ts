import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { ObjectWithMetadata } from '../base-types.js';

@ObjectType(doc("A user's place in an organization."))
export class Membership extends ObjectWithMetadata {
  @Field(() => String, doc("The role's key, such as `org:admin`."))
  role!: string;

  @Field(() => String, maybe("The role's display name."))
  roleName?: string | null;

  @Field(() => [String], doc('The keys of the permissions that came with the role.'))
  permissions!: string[];

  userId?: string;
  organizationId?: string;
}

export const MembershipConnection = connectionOf('Membership', () => Membership);

@ArgsType()
export class RoleFilterArgs extends PageArgs {
  @Field(() => String, maybe('Only memberships with this role.'))
  role?: string | null;
}

@ArgsType()
export class MembershipsArgs extends RoleFilterArgs {
  @Field(() => ID, maybe('Only memberships of this organization.'))
  organizationId?: string | null;

  @Field(() => ID, maybe("Only this user's memberships."))
  userId?: string | null;
}
