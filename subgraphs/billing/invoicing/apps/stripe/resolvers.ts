import { Arg, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { hasScope } from '../../../../../platform/access/caller.js';
import { backend, customerOr } from '../../../../../platform/access/rules.js';
import { type Context, rowLoader } from '../../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../../platform/subgraph/decorators.js';
import { Customer } from '../../../customers/types.js';
import { linkStripeCustomer } from './customers.js';
import { createCheckoutSession, createPortalSession } from './sessions.js';
import { stripeCustomers } from './tables.js';
import {
  StripeCheckoutSessionCreateInput,
  StripeCustomerLink,
  StripeCustomerLinkInput,
  StripeCustomerLinkPayload,
  StripePortalSessionCreateInput,
  StripeSessionPayload,
} from './types.js';

const loadLink = rowLoader(stripeCustomers, 'customerKey');

@Resolver(() => Customer)
export class StripeAppResolver {
  @Allow(customerOr('billing:write'))
  @Mutation(
    () => StripeSessionPayload,
    doc('Opens a Stripe Checkout page on which a customer saves a payment method.'),
  )
  async stripeCheckoutSessionCreate(
    @Ctx() context: Context,
    @Arg('input', () => StripeCheckoutSessionCreateInput) input: StripeCheckoutSessionCreateInput,
  ): Promise<StripeSessionPayload> {
    return { session: await createCheckoutSession(context, input) };
  }

  @Allow(customerOr('billing:write'))
  @Mutation(() => StripeSessionPayload, doc("Opens Stripe's customer portal."))
  async stripePortalSessionCreate(
    @Ctx() context: Context,
    @Arg('input', () => StripePortalSessionCreateInput) input: StripePortalSessionCreateInput,
  ): Promise<StripeSessionPayload> {
    return { session: await createPortalSession(context, input) };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => StripeCustomerLinkPayload,
    doc("Pushes a customer's invoices to this Stripe customer, instead of making a new one."),
  )
  async stripeCustomerLink(
    @Ctx() { runtime }: Context,
    @Arg('input', () => StripeCustomerLinkInput) input: StripeCustomerLinkInput,
  ): Promise<StripeCustomerLinkPayload> {
    return { stripeCustomer: await linkStripeCustomer(runtime, input) };
  }

  @FieldResolver(
    () => StripeCustomerLink,
    maybe('The Stripe customer that its invoices are pushed to. For backends only.'),
  )
  stripeCustomer(
    @Ctx() context: Context,
    @Root() { key }: Customer,
  ): Promise<StripeCustomerLink | null> | null {
    return hasScope(context.caller, 'billing:read') ? loadLink(context, key) : null;
  }
}
