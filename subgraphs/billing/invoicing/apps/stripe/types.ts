import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { doc, maybe } from '../../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../../platform/time/instant.js';

@ObjectType(doc('The Stripe customer that Tollgraph pushes invoices to.'))
export class StripeCustomerLink {
  @Field(() => String, doc("The customer's id at Stripe."))
  stripeCustomerId!: string;

  @Field(() => String, maybe("The payment method to charge. Null is Stripe's default one, else the newest."))
  paymentMethodId!: string | null;
}

@InputType(doc('A Stripe customer that exists already.'))
export class StripeCustomerLinkInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => String, doc("The customer's id at Stripe."))
  stripeCustomerId!: string;

  @Field(
    () => String,
    maybe("The payment method to charge. By default Stripe's default one, else the newest."),
  )
  paymentMethodId?: string | null;
}

@ObjectType(doc('The result of `stripeCustomerLink`.'))
export class StripeCustomerLinkPayload extends Payload {
  @Field(() => StripeCustomerLink, maybe('The link as it is now.'))
  stripeCustomer?: StripeCustomerLink;
}

@InputType(doc('A visit to one of the pages of Stripe.'))
export abstract class StripeSessionInput {
  @Field(
    () => String,
    maybe("The customer's key. By default the caller's active organization, else the caller."),
  )
  customerKey?: string | null;

  @Field(() => String, doc('Where the customer goes afterwards.'))
  returnUrl!: string;

  @Field(() => String, maybe("The page's language, such as `de`. By default the browser's."))
  locale?: string | null;

  @Field(
    () => String,
    maybe('Makes a retry safe. For a day, Stripe answers the same key and input with the same session.'),
  )
  idempotencyKey?: string | null;
}

@InputType(doc('A Stripe Checkout page on which a customer saves a payment method.'))
export class StripeCheckoutSessionCreateInput extends StripeSessionInput {
  @Field(() => String, maybe('Where a customer who gives up goes. Not for an embedded page.'))
  cancelUrl?: string | null;

  @Field(
    () => Boolean,
    maybe('Whether you embed the page, with `clientSecret`, instead of sending the customer to `url`.'),
  )
  embedded?: boolean | null;

  @Field(
    () => String,
    maybe(
      "Decides which payment methods are offered. By default the customer's, else that of its last invoice.",
    ),
  )
  currency?: string | null;

  @Field(() => Boolean, maybe('Whether to ask for the whole billing address, and keep it at Stripe.'))
  collectBillingAddress?: boolean | null;

  @Field(() => Boolean, maybe('Whether to ask for a tax id.'))
  collectTaxId?: boolean | null;
}

@InputType(doc("A visit to Stripe's customer portal."))
export class StripePortalSessionCreateInput extends StripeSessionInput {
  @Field(() => String, maybe("The portal's configuration at Stripe. For backends only."))
  configurationId?: string | null;
}

@ObjectType(doc('A short-lived visit to one of the pages of Stripe. Tollgraph does not store it.'))
export class StripeSession {
  @Field(() => ID, doc('Its id at Stripe.'))
  id!: string;

  @Field(() => String, maybe('Where to send the customer. Null for an embedded page.'))
  url!: string | null;

  @Field(() => String, maybe('For Stripe.js, on an embedded page.'))
  clientSecret?: string | null;

  @Field(() => DateTimeScalar, maybe('When it ends, if Stripe says.'))
  expiresAt?: Instant;
}

@ObjectType(doc('The result of asking for a Stripe session.'))
export class StripeSessionPayload extends Payload {
  @Field(() => StripeSession, maybe('The new session.'))
  session?: StripeSession;
}
