import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { loadGrant } from '../grants/queries.js';
import { Grant } from '../grants/types.js';
import { seesDetails } from '../queries.js';
import { Entitlement } from '../types.js';
import { balanceHistory, burnDown } from './queries.js';
import {
  BalanceHistoryArgs,
  type BalanceWindow,
  BalanceWindowConnection,
  Burn,
  type BurnDownSegment,
  BurnDownSegmentConnection,
  HistoryArgs,
} from './types.js';

const REPLAYS = { per: ({ id }: Entitlement): string => id, units: 200 };

/** A feature that a credit pool pays for has no history but the pool's. */
function showsHistory(context: Context, entitlement: Entitlement): boolean {
  return entitlement.creditCost === null && seesDetails(context, entitlement);
}

@Resolver(() => Entitlement)
export class EntitlementHistoryResolver {
  @Computes(REPLAYS)
  @FieldResolver(
    () => BalanceWindowConnection,
    maybe('Its usage and balance in even windows, oldest first, for charts.'),
  )
  async balanceHistory(
    @Ctx() context: Context,
    @Root() entitlement: Entitlement,
    @Args(() => BalanceHistoryArgs) args: BalanceHistoryArgs,
  ): Promise<Connection<BalanceWindow> | null> {
    if (!showsHistory(context, entitlement)) return null;
    return balanceHistory(context, entitlement, args);
  }

  @Computes(REPLAYS)
  @FieldResolver(
    () => BurnDownSegmentConnection,
    maybe('Which allowances and grants its usage has burnt, oldest first.'),
  )
  async burnDown(
    @Ctx() context: Context,
    @Root() entitlement: Entitlement,
    @Args(() => HistoryArgs) args: HistoryArgs,
  ): Promise<Connection<BurnDownSegment> | null> {
    if (!showsHistory(context, entitlement)) return null;
    return burnDown(context, entitlement, args);
  }
}

@Resolver(() => Burn)
export class BurnResolver {
  @FieldResolver(() => Grant, maybe('The grant. Null for an allowance.'))
  grant(@Ctx() context: Context, @Root() { grantId }: Burn): Promise<Grant | null> {
    return loadGrant(context, grantId);
  }
}
