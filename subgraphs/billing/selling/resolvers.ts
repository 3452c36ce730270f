import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { customerOr } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../customers/queries.js';
import { BillingSubscription } from '../records/subscriptions/types.js';
import { createCheckout } from './checkout.js';
import { confirmCheckout } from './confirm.js';
import { offerIdOf } from './holdings.js';
import { createPortal } from './portal.js';
import {
  BillingPortalCreateInput,
  BillingPortalCreatePayload,
  CheckoutConfirmPayload,
  CheckoutCreateInput,
  CheckoutCreatePayload,
} from './types.js';

@Resolver()
export class SellingResolver {
  @Allow(customerOr('billing:write'))
  @Mutation(() => CheckoutCreatePayload, doc('Starts the purchase of a plan or a pack, whoever sells it.'))
  async checkoutCreate(
    @Ctx() context: Context,
    @Arg('input', () => CheckoutCreateInput) input: CheckoutCreateInput,
  ): Promise<CheckoutCreatePayload> {
    return { url: await createCheckout(context, input) };
  }

  @Allow(customerOr('billing:write'))
  @Mutation(
    () => CheckoutConfirmPayload,
    doc("Fetches a checkout's result, so that a buyer who is back before the webhook sees the purchase."),
  )
  async checkoutConfirm(
    @Ctx() context: Context,
    @Arg('id', () => ID, doc('The value of `tollgraph_checkout` in the URL that the buyer came back to.'))
    id: string,
  ): Promise<CheckoutConfirmPayload> {
    const { status, customerKey } = await confirmCheckout(context, id);
    return { status, customer: await loadCustomer(context, customerKey) };
  }

  @Allow(customerOr('billing:write'))
  @Mutation(() => BillingPortalCreatePayload, doc('Opens the portal of whoever bills the customer.'))
  async billingPortalCreate(
    @Ctx() context: Context,
    @Arg('input', () => BillingPortalCreateInput) input: BillingPortalCreateInput,
  ): Promise<BillingPortalCreatePayload> {
    return { url: await createPortal(context, input) };
  }
}

@Resolver(() => BillingSubscription)
export class SubscriptionOfferResolver {
  @FieldResolver(
    () => ID,
    maybe(
      'The offer that it is on, which may no longer be on sale. Null unless its customer can manage it here.',
    ),
  )
  offerId(@Ctx() { runtime }: Context, @Root() subscription: BillingSubscription): Promise<string | null> {
    return offerIdOf(runtime, subscription);
  }
}
