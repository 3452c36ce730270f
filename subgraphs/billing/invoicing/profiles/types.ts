import { Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Address, Party, TaxId } from '../../../../providers/facts/billing.js';
import { AddressType, PartyType, TaxIdType } from '../../customers/parties.js';
import type { Profile } from './queries.js';
import { BillingWorkflow, BillingWorkflowInput } from './workflow-types.js';
import type { TaxRate, Workflow } from './workflow.js';

const TAX_RATE_DOC = 'A tax, and where it applies. A line gets the most specific rate that fits it.';

@ObjectType('TaxRate', doc(TAX_RATE_DOC))
@InputType('TaxRateInput', doc(TAX_RATE_DOC))
export class TaxRateType implements TaxRate {
  @Field(() => String, doc('What invoices call it, such as VAT.'))
  name!: string;

  @Field(() => DecimalScalar, doc('From 0 to 100.'))
  percent!: DecimalText;

  @Field(() => String, maybe('Only for customers in this country, by its two-letter code.'))
  country!: string | null;

  @Field(() => String, maybe('Only for customers in this state of the country.'))
  state!: string | null;

  @Field(() => String, maybe('Only for prices with this tax code.'))
  code!: string | null;
}

@ObjectType(doc('Who issues invoices, and how they are taxed and collected.'))
export class BillingProfile implements Profile {
  @Field(
    () => String,
    doc('Its key. The profile `default` always exists, and serves customers who have no other.'),
  )
  key!: string;

  @Field(() => String, doc('What you call it.'))
  name!: string;

  @Field(() => PartyType, maybe('Who issues its invoices.'))
  supplier!: Party | null;

  @Field(() => String, doc('The start of its invoice numbers. Each prefix has its own series.'))
  numberPrefix!: string;

  @Field(() => String, maybe('Printed at the end of each invoice, such as bank details.'))
  footer!: string | null;

  @Field(() => [TaxRateType], doc('The taxes that it charges.'))
  taxRates!: TaxRate[];

  @Field(() => Boolean, doc('Whether a business with a VAT id in another EU member state pays no VAT.'))
  reverseCharge!: boolean;

  @Field(() => BillingWorkflow, doc('How its invoices are made and collected.'))
  workflow!: Workflow;
}

@ObjectType(doc('How one customer is invoiced.'))
export class CustomerBillingSettings {
  @Field(() => BillingProfile, doc("The customer's profile."))
  profile!: Profile;

  @Field(() => BillingWorkflow, doc("The profile's workflow, with the customer's overrides."))
  workflow!: Workflow;

  @Field(() => [String], doc('The names of the workflow settings that the customer overrides.'))
  overridden!: string[];
}

@InputType(doc('Who issues invoices.'))
export class SupplierInput {
  @Field(() => String, doc('The legal name.'))
  name!: string;

  @Field(() => String, maybe('The email address.'))
  email?: string | null;

  @Field(() => AddressType, maybe('The postal address.'))
  address?: Partial<Address> | null;

  @Field(() => TaxIdType, maybe('The tax registration.'))
  taxId?: (Pick<TaxId, 'value'> & Partial<TaxId>) | null;
}

@InputType(
  doc(
    'A billing profile to make or change. A field that is left out stays as it is, and null restores its default.',
  ),
)
export class BillingProfileUpsertInput {
  @Field(() => String, maybe("The profile's key. `default` if it is left out."))
  key?: string | null;

  @Field(() => String, maybe('What you call it.'))
  name?: string | null;

  @Field(() => SupplierInput, maybe('Who issues its invoices. It is replaced as a whole.'))
  supplier?: SupplierInput | null;

  @Field(() => String, maybe('Up to 16 capital letters, digits and inner hyphens. `INV` by default.'))
  numberPrefix?: string | null;

  @Field(() => String, maybe('Printed at the end of each invoice.'))
  footer?: string | null;

  @Field(() => [TaxRateType], maybe('The taxes that it charges. The list is replaced as a whole.'))
  taxRates?: (Pick<TaxRate, 'name' | 'percent'> & Partial<TaxRate>)[] | null;

  @Field(() => Boolean, maybe('Whether a business with a VAT id in another EU member state pays no VAT.'))
  reverseCharge?: boolean | null;

  @Field(() => BillingWorkflowInput, maybe('Changes to its workflow.'))
  workflow?: BillingWorkflowInput | null;
}

@InputType(doc('Changes to how one customer is invoiced. A field that is left out stays as it is.'))
export class CustomerBillingUpdateInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => String, maybe('The profile to use. Null is the default one.'))
  profileKey?: string | null;

  @Field(() => BillingWorkflowInput, maybe("Overrides of the profile's workflow. Null removes them all."))
  workflow?: BillingWorkflowInput | null;
}

@ObjectType(doc('The result of a change to a billing profile.'))
export class BillingProfilePayload extends Payload {
  @Field(() => BillingProfile, maybe('The profile as it is now, or as it was when it was deleted.'))
  billingProfile?: Profile | null;
}

@ObjectType(doc('The result of `customerBillingUpdate`.'))
export class CustomerBillingUpdatePayload extends Payload {
  @Field(() => CustomerBillingSettings, maybe('How the customer is invoiced from now on.'))
  billingSettings?: CustomerBillingSettings | null;
}
