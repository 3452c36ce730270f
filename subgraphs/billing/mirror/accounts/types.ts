import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../../../platform/json.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DecimalScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Address, TaxId } from '../../../../providers/facts/billing.js';
import type { LinkSource } from '../../customers/accounts.js';
import { AddressType, TaxIdType } from '../../customers/parties.js';
import { RecordArgs } from '../../records/columns.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { MirroredRecord } from '../../records/types.js';

const LinkSourceEnum = defineEnum<LinkSource>('LinkSource', 'What says which customer an account is.', {
  MANUAL: '`providerAccountLink`. It overrides the provider.',
  PROVIDER: "The account's payer, external id or metadata.",
  SALES:
    'It has no key of its own, and all its subscriptions, or else all its purchases, name that customer.',
});

@ObjectType(doc('Where an account stands on a meter that its provider keeps.'))
export class ProviderMeterBalance {
  @Field(() => ID, doc('`<provider>:<their id>`.'))
  meterId!: string;

  @Field(() => String, doc('The entitlement that it shows as.'))
  featureKey!: string;

  @Field(() => DecimalScalar, doc('The units given.'))
  credited!: DecimalText;

  @Field(() => DecimalScalar, doc('The units used.'))
  consumed!: DecimalText;

  @Field(() => DecimalScalar, doc('The units left. Negative when overdrawn.'))
  balance!: DecimalText;
}

@ObjectType(
  doc("A paying party as one provider knows it. For an organization's customer, only admins see it."),
)
export class ProviderAccount extends MirroredRecord {
  @Field(() => String, doc("The provider's own id for it."))
  externalId!: string;

  @Field(() => LinkSourceEnum, maybe('What links it to its customer. Null while it is not linked.'))
  linkSource?: LinkSource | null;

  @Field(() => Boolean, doc('Whether it was deleted at the provider. It then keeps only its link.'))
  isDeleted!: boolean;

  @Field(() => String, maybe('The name that the provider bills.'))
  name?: string | null;

  @Field(() => String, maybe('Where the provider sends bills.'))
  email?: string | null;

  @Field(() => AddressType, maybe('The billing address.'))
  address?: Address | null;

  @Field(() => TaxIdType, maybe('The tax registration.'))
  taxId?: TaxId | null;

  @Field(() => JsonScalar, maybe('What you stored on it at the provider. Null except for backends.'))
  metadata?: JsonObject | null;

  @Field(() => [ProviderMeterBalance], doc("Its balances on the provider's meters, as last reported."))
  meterBalances!: ProviderMeterBalance[];

  customerKey!: string;
}

export const ProviderAccountConnection = connectionOf('ProviderAccount', () => ProviderAccount);

@ArgsType()
export class ProviderAccountsArgs extends RecordArgs {
  @Field(
    () => Boolean,
    maybe('`false` gives the accounts that are not linked yet, without the deleted ones.'),
  )
  isLinked?: boolean | null;
}

@InputType(doc('An account at a provider, and the customer that it belongs to.'))
export class ProviderAccountLinkInput {
  @Field(() => ID, doc('The mirrored id, `<provider>:<their id>`.'))
  id!: string;

  @Field(() => String, doc("The customer's key. The customer need not exist yet."))
  customerKey!: string;
}

@InputType(doc('A mirrored subscription, and the customer that it belongs to.'))
export class SubscriptionLinkInput {
  @Field(() => ID, doc('The mirrored id, `<provider>:<their id>`.'))
  id!: string;

  @Field(() => String, doc("The customer's key. The customer need not exist yet."))
  customerKey!: string;
}

@ObjectType(doc('The result of linking or unlinking an account.'))
export class ProviderAccountPayload extends Payload {
  @Field(() => ProviderAccount, maybe('The account as it is now.'))
  account?: ProviderAccount | null;
}

@ObjectType(doc('The result of linking or unlinking a mirrored subscription.'))
export class SubscriptionLinkPayload extends Payload {
  @Field(() => BillingSubscription, maybe('The subscription as it is now.'))
  subscription?: BillingSubscription | null;
}
