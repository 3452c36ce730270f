import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, Internal, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { heldPlanIds, mainPlanOf, planOf } from './plans.js';
import { listSubscriptions, loadSubscription } from './queries.js';
import {
  BillingSubscription,
  BillingSubscriptionConnection,
  Plan,
  SubscriptionItem,
  SubscriptionsArgs,
} from './types.js';

type Page = Promise<Connection<BillingSubscription>> | null;

@Resolver(() => BillingSubscription)
export class SubscriptionResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => BillingSubscription, maybe('A subscription by its id.'))
  billingSubscription(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => BillingSubscriptionConnection, doc('All subscriptions, newest first.'))
  billingSubscriptions(
    @Ctx() context: Context,
    @Args(() => SubscriptionsArgs) args: SubscriptionsArgs,
  ): Page {
    return listSubscriptions(context, args);
  }

  @Internal()
  @Query(() => [ID])
  heldPlanIds(
    @Ctx() context: Context,
    @Arg('customerKeys', () => [String]) customerKeys: string[],
  ): Promise<string[]> {
    return heldPlanIds(context, customerKeys);
  }

  @FieldResolver(() => Customer, maybe('Whose it is.'))
  customer(@Ctx() context: Context, @Root() { row }: BillingSubscription): Promise<Customer | null> {
    return loadCustomer(context, row.customerKey);
  }

  @FieldResolver(
    () => Plan,
    maybe("The plan of its dearest item that grants access. A catalog plan comes before a provider's own."),
  )
  plan(@Ctx() context: Context, @Root() subscription: BillingSubscription): Promise<Plan | null> {
    return mainPlanOf(context, subscription);
  }
}

@Resolver(() => SubscriptionItem)
export class SubscriptionItemResolver {
  @FieldResolver(() => Plan, maybe('The plan that it buys.'))
  plan(@Ctx() context: Context, @Root() item: SubscriptionItem): Promise<Plan | null> {
    return planOf(context, item);
  }
}

@Resolver(() => Customer)
export class CustomerSubscriptionsResolver {
  @FieldResolver(
    () => BillingSubscriptionConnection,
    maybe('Its subscriptions at every provider, newest first.'),
  )
  subscriptions(
    @Ctx() context: Context,
    @Root() { key }: Customer,
    @Args(() => SubscriptionsArgs) args: SubscriptionsArgs,
  ): Page {
    return listSubscriptions(context, args, key);
  }
}
