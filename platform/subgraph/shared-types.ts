import { Field, ObjectType } from 'type-graphql';
import type { Problem } from '../errors.js';
import type { Origin } from '../ids.js';
import type { Money } from '../money/money.js';
import type { Instant, Period } from '../time/instant.js';
import { defineEnum, doc, maybe, SharedType } from './decorators.js';
import { DateTimeScalar, DecimalScalar } from './scalars.js';

export const ProviderEnum = defineEnum<Origin>('Provider', 'The system that an object comes from.', {
  NATIVE: 'Tollgraph itself.',
  CLERK: 'Clerk, with Clerk Billing.',
  POLAR: 'Polar.',
  SPAIRE: 'Spaire.',
  AIRWALLEX: 'Airwallex Billing.',
  STRIPE: 'Stripe.',
});

@SharedType('Money', 'An exact amount of one currency.')
export class MoneyType implements Money {
  @Field(() => DecimalScalar, doc('In major units, padded to the subunit: `"20.00"`, or `"300"` for JPY.'))
  amount!: string;

  @Field(() => String, doc('The upper-case ISO 4217 code.'))
  currency!: string;
}

@SharedType('Period', 'A span of time that includes its start and excludes its end.')
export class PeriodType implements Period {
  @Field(() => DateTimeScalar, doc('The first instant of the period.'))
  from!: Instant;

  @Field(() => DateTimeScalar, maybe('The first instant after the period. Null if it has no end.'))
  to!: Instant | null;
}

@SharedType('UserError', 'An expected reason why a mutation changed nothing.')
export class UserErrorType implements Problem {
  @Field(() => String, doc('A stable word for programs, such as `NOT_FOUND`.'))
  code!: string;

  @Field(() => [String], maybe('The path of the argument at fault.'))
  field!: string[] | null;

  @Field(() => String, doc('What is wrong, for people.'))
  message!: string;
}

/** The base of every mutation's payload. Resolvers throw a `Rejection` and never fill `userErrors` themselves. */
@ObjectType()
export abstract class Payload {
  @Field(() => [UserErrorType], doc('Why the mutation changed nothing. Empty when it succeeded.'))
  userErrors?: Problem[];
}
