import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../platform/json.js';
import { PageArgs } from '../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../platform/subgraph/scalars.js';
import type { Instant } from '../../platform/time/instant.js';

/** The fields that every mirrored identity object has. */
@ObjectType()
export abstract class MirroredObject {
  @Field(() => ID, doc("The identity provider's own id."))
  id!: string;

  @Field(() => DateTimeScalar, maybe('When it was made at the provider.'))
  createdAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it last changed at the provider.'))
  updatedAt?: Instant | null;
}

@ObjectType()
export abstract class ObjectWithMetadata extends MirroredObject {
  @Field(() => JsonScalar, maybe('Metadata that backends write and frontends may read.'))
  publicMetadata?: JsonObject | null;

  @Field(() => JsonScalar, maybe('Metadata for backends. Null for every other caller.'))
  privateMetadata?: JsonObject | null;
}

@ArgsType()
export class SearchArgs extends PageArgs {
  @Field(() => String, maybe('Words that must all appear in the names or addresses, in any case.'))
  search?: string | null;
}
