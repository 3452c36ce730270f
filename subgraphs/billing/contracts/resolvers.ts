import { Arg, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { customerOr } from '../../../platform/access/rules.js';
import type { Money } from '../../../platform/money/money.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { chargingReads } from '../../../platform/subgraph/cost/reads.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import { unitsToWorkOut } from '../records/invoices/cost.js';
import { loadSubscription } from '../records/subscriptions/queries.js';
import { BillingSubscription, SubscriptionItem } from '../records/subscriptions/types.js';
import {
  SubscriptionAddonSetInput,
  SubscriptionChangeInput,
  SubscriptionQuantitySetInput,
} from './inputs.js';
import { setAddon } from './lifecycle/addons.js';
import { changeToPlan } from './lifecycle/change.js';
import { preview } from './lifecycle/preview.js';
import { setQuantity } from './lifecycle/seats.js';
import { loadContract, loadNextPayment, loadRateCard, loadTerms } from './queries.js';
import { SubscriptionChangePreview, SubscriptionRateCard, SubscriptionTerms } from './types.js';

@Resolver(() => BillingSubscription)
export class NativeSubscriptionResolver {
  @Computes<BillingSubscription>({
    per: ({ id }) => id,
    units: ({ items }) => 50 + 20 * items.length,
    isBatched: true,
  })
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

  @Computes<BillingSubscription>({
    per: ({ id }) => id,
    units: ({ provider, items }) => (provider === 'NATIVE' ? 100 + 60 * items.length : 0),
    isBatched: true,
  })
  @FieldResolver(
    () => MoneyType,
    maybe(
      "What its provider says that the next payment will be, if it does. A native one's is its fees less its coupon, before exclusive tax and credit, and null if usage may add to them.",
    ),
  )
  nextPaymentAmount(
    @Ctx() context: Context,
    @Root() subscription: BillingSubscription,
  ): Promise<Money | null> {
    return loadNextPayment(context, subscription);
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

const PREVIEWS_CHANGE = {
  units: 500,
  unitsOfResult: ({ invoice }: SubscriptionChangePreview): number => unitsToWorkOut(invoice),
};

@Resolver()
export class PreviewResolver {
  @Allow(customerOr('billing:write'))
  @Computes(PREVIEWS_CHANGE)
  @Query(() => SubscriptionChangePreview, doc('What `subscriptionChange` would bill. Nothing changes.'))
  subscriptionChangePreview(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionChangeInput) input: SubscriptionChangeInput,
  ): Promise<SubscriptionChangePreview> {
    return preview({ ...context, runtime: chargingReads(context) }, input, changeToPlan);
  }

  @Allow(customerOr('billing:write'))
  @Computes(PREVIEWS_CHANGE)
  @Query(() => SubscriptionChangePreview, doc('What `subscriptionAddonSet` would bill. Nothing changes.'))
  subscriptionAddonPreview(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionAddonSetInput) input: SubscriptionAddonSetInput,
  ): Promise<SubscriptionChangePreview> {
    return preview({ ...context, runtime: chargingReads(context) }, input, setAddon);
  }

  @Allow(customerOr('billing:write'))
  @Computes(PREVIEWS_CHANGE)
  @Query(() => SubscriptionChangePreview, doc('What `subscriptionQuantitySet` would bill. Nothing changes.'))
  subscriptionQuantityPreview(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionQuantitySetInput) input: SubscriptionQuantitySetInput,
  ): Promise<SubscriptionChangePreview> {
    return preview({ ...context, runtime: chargingReads(context) }, input, setQuantity);
  }
}
