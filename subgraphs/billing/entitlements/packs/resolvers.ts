import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { catalogOf } from '../../catalog/client.js';
import { loadPurchase } from '../../records/purchases/queries.js';
import { Purchase, PurchaseItem } from '../../records/purchases/types.js';
import { Grant } from '../grants/types.js';
import { packBought } from './bought.js';
import { packPurchases } from './tables.js';

const loadGranted = rowLoader(packPurchases, 'id');

@Resolver(() => PurchaseItem)
export class PurchaseItemPackResolver {
  @FieldResolver(() => String, maybe('The key of the pack that it buys, if it buys one.'))
  async packKey(@Ctx() context: Context, @Root() { row, planRefs }: PurchaseItem): Promise<string | null> {
    const granted = (await loadGranted(context, row.id))?.packs ?? [];
    return packBought(await catalogOf(context.runtime), row, planRefs, granted)?.key ?? null;
  }
}

@Resolver(() => Grant)
export class GrantPackResolver {
  @FieldResolver(() => String, maybe('The key of the pack, if it was bought as one.'))
  packKey(@Root() { bought }: Grant): string | null {
    return bought?.packKey ?? null;
  }

  @FieldResolver(() => Purchase, maybe('The purchase that bought it. Null for members who are not admins.'))
  purchase(@Ctx() context: Context, @Root() { bought }: Grant): Promise<Purchase | null> {
    return loadPurchase(context, bought?.purchaseId);
  }
}
