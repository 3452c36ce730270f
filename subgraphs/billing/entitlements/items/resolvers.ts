import { Arg, Args, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { entitlementView, seesDetails } from '../queries.js';
import { Entitlement } from '../types.js';
import { changeItem } from './allocate.js';
import { items } from './tables.js';
import {
  type EntitlementItem,
  EntitlementItemConnection,
  EntitlementItemInput,
  EntitlementItemPayload,
} from './types.js';

@Resolver(() => EntitlementItemPayload)
export class ItemResolver {
  @Allow(backend('entitlements:check', 'billing:write'))
  @Mutation(
    () => EntitlementItemPayload,
    doc('Takes one place under a limit, in one atomic step. Again for the same item, it takes none.'),
  )
  async entitlementAllocate(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementItemInput) input: EntitlementItemInput,
  ): Promise<EntitlementItemPayload> {
    const { allowed, value } = await changeItem(context.runtime, 'allocate', input);
    return { allowed, entitlement: await entitlementView(context, input, value) };
  }

  @Allow(backend('entitlements:check', 'billing:write'))
  @Mutation(
    () => EntitlementItemPayload,
    doc("Frees an item's place. It changes nothing if the item has none."),
  )
  async entitlementRelease(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementItemInput) input: EntitlementItemInput,
  ): Promise<EntitlementItemPayload> {
    const { allowed, value } = await changeItem(context.runtime, 'release', input);
    return { allowed, entitlement: await entitlementView(context, input, value) };
  }

  @FieldResolver(() => Boolean, doc('Whether the item has a place now. A release is always allowed.'))
  allowed(@Root() { allowed }: EntitlementItemPayload): boolean {
    return allowed ?? false;
  }
}

@Resolver(() => Entitlement)
export class EntitlementItemsResolver {
  @FieldResolver(
    () => EntitlementItemConnection,
    maybe('The items that have a place, by key. They outlive the plan.'),
  )
  items(
    @Ctx() context: Context,
    @Root() entitlement: Entitlement,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<EntitlementItem>> | null {
    if (!seesDetails(context, entitlement)) return null;
    const { customerKey, featureKey } = entitlement;
    return loadPage(context, args, {
      table: items,
      where: { customerKey, featureKey },
      orderBy: { itemKey: 'ASC' },
      toNode: (row) => row,
    });
  }
}
