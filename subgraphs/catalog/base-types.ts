import { ArgsType, Field, InputType, ObjectType } from 'type-graphql';
import { AnnotatedInput } from '../../platform/pricing/graphql/plan-inputs.js';
import type { Metadata } from '../../platform/pricing/meters.js';
import { PageArgs } from '../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../platform/subgraph/scalars.js';
import type { Instant } from '../../platform/time/instant.js';

@ObjectType()
export abstract class AnnotatedType {
  @Field(() => String, maybe('More about it, for people.'))
  description!: string | null;

  @Field(() => JsonScalar, doc("The merchant's own notes, as an object of strings."))
  metadata!: Metadata;
}

@ObjectType()
export abstract class DescribedType extends AnnotatedType {
  @Field(() => String, doc('The display name.'))
  name!: string;
}

@ObjectType()
export abstract class ArchivableType extends DescribedType {
  @Field(
    () => DateTimeScalar,
    maybe('When it was archived. It then keeps working, but nothing new may use it.'),
  )
  archivedAt!: Instant | null;
}

@InputType()
export abstract class OptionallyNamedInput extends AnnotatedInput {
  @Field(() => String, maybe('The display name.'))
  name?: string | null;
}

@ArgsType()
export class ArchivableArgs extends PageArgs {
  @Field(() => Boolean, maybe('Whether to list archived ones too.'))
  includeArchived?: boolean | null;
}
