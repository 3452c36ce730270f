import { ArgsType, Field, Int } from 'type-graphql';
import { connectionOf } from '../../../platform/subgraph/connection-types.js';
import { Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { ObjectWithMetadata, SearchArgs } from '../base-types.js';

@Entity('Organization', 'id', 'A team or company that users belong to. Only its members and backends see it.')
export class Organization extends ObjectWithMetadata {
  @Field(() => String, maybe('The display name.'))
  name?: string | null;

  @Field(() => String, maybe('The short name for URLs.'))
  slug?: string | null;

  @Field(() => String, maybe('The address of its logo.'))
  imageUrl?: string | null;

  @Field(() => Int, maybe('How many members it may have. 0 means no limit.'))
  maxMemberships?: number | null;

  creatorId?: string | null;
}

export const OrganizationConnection = connectionOf('Organization', () => Organization);

@ArgsType()
export class OrganizationsArgs extends SearchArgs {
  @Field(() => String, maybe('Only the organization with this slug.'))
  slug?: string | null;
}
