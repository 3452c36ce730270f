import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { backend, customerOr } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../platform/subgraph/decorators.js';
import { loadSubscription } from '../records/subscriptions/queries.js';
import { SubscriptionEditInput } from './edit-inputs.js';
import {
  SubscriptionAddonSetInput,
  SubscriptionCancelInput,
  SubscriptionChangeCustomInput,
  SubscriptionChangeInput,
  SubscriptionCouponRedeemInput,
  SubscriptionCreateCustomInput,
  SubscriptionCreateInput,
  SubscriptionMigrateInput,
  SubscriptionQuantitySetInput,
} from './inputs.js';
import { performOn } from './lifecycle/action.js';
import { setAddon } from './lifecycle/addons.js';
import { cancel, deleteScheduled, restore, unscheduleCancellation } from './lifecycle/cancel.js';
import { changeToCustomPlan, changeToPlan } from './lifecycle/change.js';
import { redeemCoupon, removeCoupon } from './lifecycle/coupons.js';
import { createSubscription } from './lifecycle/create.js';
import { edit } from './lifecycle/edit.js';
import { migrate } from './lifecycle/migrate.js';
import { chosenPlan, customPlan } from './lifecycle/opening.js';
import { setQuantity } from './lifecycle/seats.js';
import { SubscriptionDeletePayload, SubscriptionPayload } from './types.js';

async function payloadOf(context: Context, id: Promise<string>): Promise<SubscriptionPayload> {
  return { subscription: await loadSubscription(context, await id) };
}

@Resolver()
export class SubscriptionMutationResolver {
  @Allow(customerOr('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Subscribes a customer to a published plan, and invoices what is due in advance.'),
  )
  subscriptionCreate(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionCreateInput) input: SubscriptionCreateInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, createSubscription(context, 'subscriptionCreate', input, chosenPlan));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Subscribes a customer to a plan of its own.'))
  subscriptionCreateCustom(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionCreateCustomInput) input: SubscriptionCreateCustomInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, createSubscription(context, 'subscriptionCreateCustom', input, customPlan));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Ends a subscription and starts one to another plan. Unused time is credited on the same invoice.'),
  )
  subscriptionChange(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionChangeInput) input: SubscriptionChangeInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionChange', input, changeToPlan));
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Like `subscriptionChange`, to a plan that is not in the catalog.'),
  )
  subscriptionChangeCustom(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionChangeCustomInput) input: SubscriptionChangeCustomInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionChangeCustom', input, changeToCustomPlan));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Like `subscriptionChange`, to a later version of the same plan.'))
  subscriptionMigrate(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionMigrateInput) input: SubscriptionMigrateInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionMigrate', input, migrate));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Changes the items and phases of one subscription.'))
  subscriptionEdit(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionEditInput) input: SubscriptionEditInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionEdit', input, edit));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Buys an add-on, changes its quantity or removes it.'))
  subscriptionAddonSet(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionAddonSetInput) input: SubscriptionAddonSetInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionAddonSet', input, setAddon));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Sets the number of seats. Those added or removed are prorated.'))
  subscriptionQuantitySet(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionQuantitySetInput) input: SubscriptionQuantitySetInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionQuantitySet', input, setQuantity));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Gives a running subscription a coupon, from its next billing cycle on.'),
  )
  subscriptionCouponRedeem(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionCouponRedeemInput) input: SubscriptionCouponRedeemInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionCouponRedeem', input, redeemCoupon));
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc("Ends a subscription's coupon. What has begun keeps its discount."),
  )
  subscriptionCouponRemove(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionCouponRemove', { id }, removeCoupon, ['id']));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Ends a subscription, now or at the end of a period. Unused time is credited.'),
  )
  subscriptionCancel(
    @Ctx() context: Context,
    @Arg('input', () => SubscriptionCancelInput) input: SubscriptionCancelInput,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionCancel', input, cancel));
  }

  @Allow(customerOr('billing:write'))
  @Mutation(() => SubscriptionPayload, doc('Clears a scheduled end, if no other subscription is to follow.'))
  subscriptionUnscheduleCancellation(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<SubscriptionPayload> {
    return payloadOf(
      context,
      performOn(context, 'subscriptionUnscheduleCancellation', { id }, unscheduleCancellation, ['id']),
    );
  }

  @Allow(customerOr('billing:write'))
  @Mutation(
    () => SubscriptionPayload,
    doc('Clears a scheduled end, and deletes any subscription that was to follow.'),
  )
  subscriptionRestore(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<SubscriptionPayload> {
    return payloadOf(context, performOn(context, 'subscriptionRestore', { id }, restore, ['id']));
  }

  @Allow(backend('billing:write'))
  @Mutation(() => SubscriptionDeletePayload, doc('Deletes a subscription that has not started.'))
  async subscriptionDelete(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<SubscriptionDeletePayload> {
    return { deletedId: await performOn(context, 'subscriptionDelete', { id }, deleteScheduled, ['id']) };
  }
}
