import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';

@Entity('Customer', 'key', 'One paying party, which may have accounts at several providers.')
export class Customer {
  @Field(() => String, doc('The id of a user or an organization, or any string that you pick.'))
  key!: string;

  @Field(() => String, maybe('The name to bill.'))
  name?: string | null;

  @Field(() => String, maybe('Where bills go. Null for members who are not admins.'))
  email?: string | null;

  @Field(() => String, maybe('The currency that Tollgraph bills it in.'))
  currency?: string | null;
}

export const CustomerConnection = connectionOf('Customer', () => Customer);

@ArgsType()
export class CustomersArgs extends PageArgs {
  @Field(() => String, maybe('Words that must all appear in the key, name or email, in any case.'))
  search?: string | null;
}

@InputType(doc('A customer to make or change. A field that is left out stays as it is, and null clears it.'))
export class CustomerUpsertInput {
  @Field(() => String, doc("The customer's key."))
  key!: string;

  @Field(() => String, maybe('The name to bill.'))
  name?: string | null;

  @Field(() => String, maybe('Where bills go.'))
  email?: string | null;

  @Field(() => String, maybe('An ISO 4217 code.'))
  currency?: string | null;
}

@ObjectType(doc('The result of `customerUpsert`.'))
export class CustomerUpsertPayload extends Payload {
  @Field(() => Customer, maybe('The customer as it is now.'))
  customer?: Customer | null;
}

// Identity owns these two. Billing adds the customer that each one is.

@Entity('User', 'id')
export class User {
  @Field(() => ID)
  id!: string;
}

@Entity('Organization', 'id')
export class Organization {
  @Field(() => ID)
  id!: string;
}
