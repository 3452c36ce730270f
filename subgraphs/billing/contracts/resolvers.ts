import { Arg, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { customerOr } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadSubscription } from '../records/subscriptions/queries.js';
import { BillingSubscription, SubscriptionItem } from '../records/subscriptions/types.js';
import { SubscriptionAddonSetInput, SubscriptionChangeInput } from './inputs.js';
import { setAddon } from './lifecycle/addons.js';
import { changeToPlan } from './lifecycle/change.js';
import { preview } from './lifecycle/preview.js';
import { loadContract, loadRateCard, loadTerms } from './queries.js';
import { SubscriptionChangePreview, SubscriptionRateCard, SubscriptionTerms } from './types.js';

@Resolver(() => BillingSubscription)
export class NativeSubscriptionResolver {
  @FieldResolver(
    () => SubscriptionTerms,
    maybe('Its phases, add-ons and billing terms. Null if it is mirrored.'),
  )
  terms(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<SubscriptionTerms | null> {
    return loadTerms(context, subscription);
  }

  @FieldResolver(
    () => BillingSubscription,
    maybe('The native subscription that it replaced in a change of plan.'),
  )
  async previous(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, (await loadContract(context, subscription))?.previousId);
  }

  @FieldResolver(
    () => BillingSubscription,
    maybe('The native subscription that replaced it, or is scheduled to.'),
  )
  async next(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, (await loadContract(context, subscription))?.nextId);
  }
}

@Resolver(() => SubscriptionItem)
export class NativeItemResolver {
  @FieldResolver(() => SubscriptionRateCard, maybe('What it costs and grants. Null if it is mirrored.'))
  rateCard(@Ctx() context: Context, @Root() item: SubscriptionItem): Promise<SubscriptionRateCard | null> {
    return loadRateCard(context, item);
  }
}

@Resolver()
export class PreviewResolver {
  @Allow(customerOr('billing:write'))
  @Query(() => SubscriptionChangePreview, doc('What `subscriptionChange` would bill. Nothing changes.'))
  subscriptionChangePreview(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionChangeInput) input: SubscriptionChangeInput,
  ): Promise<SubscriptionChangePreview> {
    return preview(context, input, changeToPlan);
  }

  @Allow(customerOr('billing:write'))
  @Query(() => SubscriptionChangePreview, doc('What `subscriptionAddonSet` would bill. Nothing changes.'))
  subscriptionAddonPreview(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionAddonSetInput) input: SubscriptionAddonSetInput,
  ): Promise<SubscriptionChangePreview> {
    return preview(context, input, setAddon);
  }
}
