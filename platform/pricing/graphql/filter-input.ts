import { Field, InputType } from 'type-graphql';
import { doc, maybe } from '../../subgraph/decorators.js';

@InputType(
  doc('Conditions on a text, which must all hold. In a pattern, `%` is any text and `_` one character.'),
)
export class StringFilterInput {
  @Field(() => String, maybe('Equals this.'))
  eq?: string | null;

  @Field(() => String, maybe('Does not equal this.'))
  ne?: string | null;

  @Field(() => [String], maybe('Is one of these.'))
  in?: string[] | null;

  @Field(() => [String], maybe('Is none of these.'))
  nin?: string[] | null;

  @Field(() => String, maybe('Matches this pattern.'))
  like?: string | null;

  @Field(() => String, maybe('Does not match this pattern.'))
  nlike?: string | null;

  @Field(() => String, maybe('Matches this pattern, in either case.'))
  ilike?: string | null;

  @Field(() => String, maybe('Does not match this pattern, in either case.'))
  nilike?: string | null;

  @Field(() => String, maybe('Sorts after this.'))
  gt?: string | null;

  @Field(() => String, maybe('Sorts after this, or equals it.'))
  gte?: string | null;

  @Field(() => String, maybe('Sorts before this.'))
  lt?: string | null;

  @Field(() => String, maybe('Sorts before this, or equals it.'))
  lte?: string | null;

  @Field(() => [StringFilterInput], maybe('Passes all of these.'))
  and?: StringFilterInput[] | null;

  @Field(() => [StringFilterInput], maybe('Passes at least one of these.'))
  or?: StringFilterInput[] | null;
}
