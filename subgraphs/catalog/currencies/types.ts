import { Field, Int, ObjectType } from 'type-graphql';
import { doc } from '../../../platform/subgraph/decorators.js';

@ObjectType(doc('A currency that prices can be set in.'))
export class Currency {
  @Field(() => String, doc('The upper-case ISO 4217 code.'))
  code!: string;

  @Field(() => String, doc('Its name in English.'))
  name!: string;

  @Field(() => String, doc('How English writes it beside an amount, such as `$` or `CA$`.'))
  symbol!: string;

  @Field(() => Int, doc('The decimals that amounts are rounded to: 2 for USD, 0 for JPY.'))
  subunits!: number;
}
