import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { doc, Entity, maybe } from '../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../platform/subgraph/scalars.js';
import { Payload } from '../../../platform/subgraph/shared-types.js';
import type { Address, TaxId } from '../../../providers/facts/billing.js';
import { AddressType, TaxIdType } from './parties.js';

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

  @Field(() => AddressType, maybe('The billing address. Null for members who are not admins.'))
  address?: Address | null;

  @Field(() => TaxIdType, maybe('The tax registration. Null for members who are not admins.'))
  taxId?: TaxId | null;

  @Field(
    () => [String],
    maybe('The subjects of usage events that count for it, besides its key. For backends only.'),
  )
  subjectKeys?: string[];

  @Field(() => String, maybe('Your own note. For backends only.'))
  description?: string | null;

  @Field(() => JsonScalar, maybe('Your own strings, by name. For backends only.'))
  metadata?: Record<string, string>;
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

  @Field(() => String, maybe("An ISO 4217 code. It can't change while a native subscription runs."))
  currency?: string | null;

  @Field(() => AddressType, maybe('The billing address, which replaces the whole of the old one.'))
  address?: Partial<Address> | null;

  @Field(() => TaxIdType, maybe('The tax registration.'))
  taxId?: TaxId | null;

  @Field(
    () => [String],
    maybe('All the subjects that count for it besides its key. Their past usage comes and goes with them.'),
  )
  subjectKeys?: string[] | null;

  @Field(() => String, maybe('Your own note.'))
  description?: string | null;

  @Field(() => JsonScalar, maybe('An object of your own strings, which replaces the old one.'))
  metadata?: unknown;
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
