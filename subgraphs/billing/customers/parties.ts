import { Field, InputType, ObjectType } from 'type-graphql';
import type { Reader } from '../../../platform/database/reader.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import type { Address, Party, TaxId } from '../../../providers/facts/billing.js';
import { customers } from './tables.js';

@ObjectType('Address', doc('A postal address.'))
@InputType('AddressInput', doc('A postal address.'))
export class AddressType implements Address {
  @Field(() => String, maybe('The street and number.'))
  line1!: string | null;

  @Field(() => String, maybe('The flat, floor or building.'))
  line2!: string | null;

  @Field(() => String, maybe('The postal code.'))
  postalCode!: string | null;

  @Field(() => String, maybe('The city.'))
  city!: string | null;

  @Field(() => String, maybe('The state, province or region.'))
  state!: string | null;

  @Field(() => String, maybe('The two-letter ISO 3166 code of the country.'))
  country!: string | null;
}

@ObjectType('TaxId', doc('A tax registration.'))
@InputType('TaxIdInput', doc('A tax registration.'))
export class TaxIdType implements TaxId {
  @Field(() => String, doc('The number.'))
  value!: string;

  @Field(() => String, maybe('The kind of number, such as `eu_vat`.'))
  type!: string | null;
}

@ObjectType('Party', doc('Someone named on an invoice.'))
export class PartyType implements Party {
  @Field(() => String, maybe('The legal name.'))
  name!: string | null;

  @Field(() => String, maybe('The email address.'))
  email!: string | null;

  @Field(() => AddressType, maybe('The postal address.'))
  address!: Address | null;

  @Field(() => TaxIdType, maybe('The tax registration.'))
  taxId!: TaxId | null;
}

export async function partyOf(reader: Reader, customerKey: string): Promise<Party> {
  const {
    name = null,
    email = null,
    address = null,
    taxId = null,
  } = (await reader.findOne(customers, { key: customerKey })) ?? {};
  return { name, email, address, taxId };
}
